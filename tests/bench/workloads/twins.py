"""The workloads' algorithms in Python: `twins.py NAME N` prints the answer."""

import sys
from collections.abc import Callable
from typing import Any


def primes(limit: int) -> int:
    answer = 0
    n = 2
    while n < limit:
        prime = 1
        d = 2
        while prime and d * d < n + 1:
            m = d * d
            while m < n:
                m += d
            if m == n:
                prime = 0
            else:
                d += 1
        answer += prime
        n += 1
    return answer


def queens(size: int) -> int:
    columns = [0] * size

    def place(row: int) -> int:
        if row == size:
            return 1
        count = 0
        for column in range(size):
            safe = True
            for above in range(row):
                apart = columns[above] - column
                if apart == 0:
                    safe = False
                if apart * apart == (row - above) * (row - above):
                    safe = False
            if safe:
                columns[row] = column
                count += place(row + 1)
        return count

    return place(0)


def hanoi(discs: int) -> int:
    moves = 0

    def move(n: int) -> None:
        nonlocal moves
        if n != 0:
            move(n - 1)
            moves += 1
            move(n - 1)

    move(discs)
    return moves


def tree(count: int) -> int:
    def insert(x: int, node: Any) -> Any:
        match node:
            case None:
                return None, x, None
            case (left, y, right):
                if x < y:
                    return insert(x, left), y, right
                return (left, y, insert(x, right)) if y < x else (left, y, right)

    def total(node: Any) -> int:
        return 0 if node is None else int(total(node[0]) + node[1] + total(node[2]))

    root = None
    seed = 1
    for _ in range(count):
        root = insert(seed, root)
        seed = seed * 75 % 65537
    return total(root)


def pipeline(rounds: int) -> int:
    def upto(n: int) -> Any:
        return None if n == 0 else (n, upto(n - 1))

    def mapped(f: Callable[[int], int], items: Any) -> Any:
        return None if items is None else (f(items[0]), mapped(f, items[1]))

    def filtered(p: Callable[[int], bool], items: Any) -> Any:
        if items is None:
            return None
        return (items[0], filtered(p, items[1])) if p(items[0]) else filtered(p, items[1])

    def fold(f: Callable[[int, int], int], a: int, items: Any) -> int:
        return a if items is None else fold(f, f(a, items[0]), items[1])

    answer = 0
    for _ in range(rounds):
        answer = fold(lambda x, y: x + y, answer, mapped(lambda x: x * x, filtered(lambda x: x % 2 == 1, upto(1000))))
    return answer


def lcg(rounds: int) -> int:
    word, answer, done = 1, 0, 0
    while done < rounds:
        word = (word * 6364136223846793005 + 1442695040888963407) % 2**64
        answer += word % 10
        done += 1
    return answer


def updates(rounds: int) -> int:
    items = [0] * 1000
    for n in range(rounds, 0, -1):
        items[n % 1000] = items[n * 7 % 1000] + 1
    return items[7]


def digits(limit: int) -> int:
    text = ""
    for n in range(limit, 0, -1):
        text += str(n)
    answer = 0
    for index in range(len(text)):
        answer += 1 if text[index:index + 1] == "1" else 0
    return answer


def floats(rounds: int) -> int:
    number = 0.0
    for _ in range(rounds):
        number = number * 0.5 + 1000.0
    return round(number)


def words(rounds: int) -> int:
    word = 1
    for _ in range(rounds):
        word = (word * 6364136223846793005 + 1442695040888963407) % 2**64
    return word


if __name__ == "__main__":
    sys.setrecursionlimit(10_000)
    print(globals()[sys.argv[1]](int(sys.argv[2])))
