# What is assumed of a grammar or a tag file that does not say, such as a .pcfg or a .lt file.
punctuation: [",", ":", ., -LRB-, -RRB-, (, ), "``", "''"]
final: [., "''"]
fragment: FRAG
