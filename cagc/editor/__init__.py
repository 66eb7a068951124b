"""The tree editor of `cagc review --serve`: a local web server, and the page that it serves."""
