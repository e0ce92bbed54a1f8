"""Chandezon's coordinate method, on the shallow smooth grating of cases/metal-sinusoid.case.

Usage, with OPENBLAS_NUM_THREADS=1: python3 chandezon.py [ORDERS EACH WAY]
Prints R(-1), R(0) and the seconds for one solve, of the processor if CLOCK=cpu.
"""

import os
import sys
import time
import timeit

import numpy as np


def solve(half, depth=0.3, eps=(0.22 + 6.71j)**2, k=2*np.pi, angle=np.radians(30)):
    order = np.arange(-half, half + 1)
    n = len(order)
    xi = k*np.sin(angle) + 2*np.pi*order
    one, d_dx = np.eye(n), np.diag(xi)
    slope = 0.5j*np.pi*depth*(np.eye(n, k=-1) - np.eye(n, k=1))
    metric = one + slope@slope
    inverse = np.linalg.inv(metric)
    x = np.arange(128)/128
    z, dz = depth/2*np.cos(2*np.pi*x), -np.pi*depth*np.sin(2*np.pi*x)

    def plane_wave(j, beta):
        wave = np.exp(2j*np.pi*order[j]*x + 1j*beta*z)
        return np.r_[np.fft.fft(wave)[order], np.fft.fft((beta - dz*xi[j])*wave)[order]]/len(x)

    def modes(e, up):
        beta = np.sqrt(k*k*e - xi*xi + 0j)
        free = np.flatnonzero(beta.imag == 0)
        rate, vectors = np.linalg.eig(np.block([
            [0*one, one],
            [inverse@(k*k*e*one - d_dx@d_dx), inverse@(d_dx@slope + slope@d_dx)]]))
        keep = np.argsort(-up*rate.imag)[:n - len(free)]
        vectors = vectors[:n, keep]
        bound = np.r_[vectors, metric@vectors*rate[keep] - slope@d_dx@vectors]
        traces = np.column_stack([plane_wave(j, up*beta[j]) for j in free] + [bound])
        traces[n:] /= e
        return traces, free, beta

    (above, free, beta), below = modes(1, 1), modes(eps, -1)[0]
    r = np.linalg.solve(np.c_[above, -below], -plane_wave(half, -beta[half]))
    return abs(r[:len(free)])**2*(beta[free]/beta[half]).real


def main():
    half = int(sys.argv[1]) if sys.argv[1:] else 6
    timer = time.process_time if os.environ.get('CLOCK') == 'cpu' else time.perf_counter
    seconds = min(timeit.repeat(lambda: solve(half), timer=timer, number=20, repeat=5))/20
    print(*solve(half), seconds)


if __name__ == '__main__':
    main()
