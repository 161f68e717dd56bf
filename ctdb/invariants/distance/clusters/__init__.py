"""The connected-cluster search, which raises the lower bound on the distance of a code with sparse checks.

`rules` prepares what the kernel reads. `levels` runs it for one weight after another, and predicts their times.

References:
    Dumer, Kovalev and Pryadko, "Distance verification for classical and quantum LDPC codes", 2017.
"""
