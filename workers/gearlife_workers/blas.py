"""The environment that keeps BLAS to one thread. It acts only if it is set before numpy loads.

The arrays are small, so one process on each core is several times faster than threads that compete for the same cores.
"""

ONE_BLAS_THREAD = dict.fromkeys(
    ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"), "1"
)
