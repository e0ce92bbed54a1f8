"""Fourier modes (RCWA) with Li's rule, on the reference cases metal-lamellar-te and -tm.

Usage, with OPENBLAS_NUM_THREADS=1: python3 rcwa.py te|tm [ORDERS EACH WAY]
Prints R(-1), R(0) and the seconds for one solve, of the processor if CLOCK=cpu.
"""

import os
import sys
import time
import timeit

import numpy as np


def root(w):
    r = np.sqrt(w + 0j)
    return np.where(r.imag < 0, -r, r)


def solve(tm, half, eps=(0.22 + 6.71j)**2, depth=1, fill=0.5, k=2*np.pi, angle=np.radians(30)):
    order = np.arange(-half, half + 1)
    xi = k*np.sin(angle) + 2*np.pi*order
    one = np.eye(len(order))

    def toeplitz(inside):
        return one + (inside - 1)*fill*np.sinc((order[:, None] - order)*fill)

    if tm:
        a = toeplitz(1/eps)
        square = np.linalg.solve(a, k*k*one - xi[:, None]*np.linalg.inv(toeplitz(eps))*xi)
    else:
        a = one
        square = k*k*toeplitz(eps) - np.diag(xi*xi)
    rate, modes = np.linalg.eig(square)
    rate = root(rate)
    flux = a@modes*rate
    across = np.exp(1j*rate*depth)
    above = root(k*k - xi*xi)[:, None]
    below = root(k*k*eps - xi*xi)[:, None]/(eps if tm else 1)
    back = across[:, None]*np.linalg.solve(flux + below*modes, flux - below*modes)*across
    down = np.linalg.solve(flux@(one - back) + above*modes@(one + back), 2*above[:, 0]*one[half])
    r = modes@(down + back@down) - one[half]
    return (abs(r)**2*above[:, 0].real/above[half].real)[half - 1:half + 1]


def main():
    tm = sys.argv[1] == 'tm'
    half = int(sys.argv[2]) if sys.argv[2:] else 160
    timer = time.process_time if os.environ.get('CLOCK') == 'cpu' else time.perf_counter
    seconds = min(timeit.repeat(lambda: solve(tm, half), timer=timer, number=1, repeat=3))
    print(*solve(tm, half), seconds)


if __name__ == '__main__':
    main()
