"""Chart parsing in compiled numba kernels: arrays in, arrays out.

`engine` is the interface, and `block` encodes its input. There are three inside algorithms, each
the fastest somewhere: `cky`, `dense` and `earley`. `jit` compiles them.
"""
