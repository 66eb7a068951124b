"""Tools that help a linguist improve a grammar."""
