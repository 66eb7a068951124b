"""Earley's algorithm, for text without brackets or guides.

It is the fastest of the three inside algorithms for a sparse grammar on such text, since it builds
only what the tokens so far and the next one allow. With a beam it takes about linear time, and with
none it gives exact counts. The recurrence is at the top of `search`.
"""
