"""The terminal and HTML reports. A module named for a command writes what that command prints."""
