"""Tools that help a linguist to inspect and improve AUTO's rules and the core grammar."""
