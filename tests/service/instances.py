"""Requests for the tests of the daemon."""

import random

# Lists that raise a question. The first goes ahead with its second column, the other is refused.
TWO_LENGTHS = b"Length,Cut length,Qty\n1000,1010,2\n500,510,3\n"
UNREADABLE_ROWS = b"Length,Qty\n1000,2\nTBD,3\n500,1\nsoon,2\n"


def bin_packing(capacity, sizes, **fields):
    items = [{"size": size} for size in sizes]
    return {"problem": {"type": "bin_packing", "capacity": capacity, "items": items}, **fields}


def tiny(**fields):
    """Two bins, proved at once."""
    return bin_packing(100, [45, 45, 45], **fields)


def cut_list(**stock):
    """Two bars of three pieces each."""
    items = [{"id": "shelf", "length": 0.1, "quantity": 6}]
    bars = [{"length": 0.3, **stock}]
    return {"problem": {"type": "cutting_stock", "stock": bars, "items": items}}


def triplets(bins, capacity):
    """Sizes that fill the bins exactly, three to a bin."""
    generator = random.Random(bins)
    sizes = []
    for _ in range(bins):
        first = generator.randint(capacity * 38 // 100, capacity * 49 // 100)
        second = generator.randint(capacity // 4 + 1, (capacity - first) // 2)
        sizes += [first, second, capacity - first - second]
    generator.shuffle(sizes)
    return sizes


def hard(**fields):
    """Keeps a worker busy for far longer than a test.

    Among this many sizes, thousands of other triples also fill a bin exactly, and a proof has to
    find an exact cover by them.
    """
    return bin_packing(10**6, triplets(1000, 10**6), **fields)


def largest(**fields):
    """As many items as a problem may have."""
    return bin_packing(10**9, triplets(33333, 10**9) + [1], **fields)


def one_bin_each(request):
    count = len(request["problem"]["items"])
    return {"patterns": [{"count": 1, "items": [{"item": k, "count": 1}]} for k in range(count)]}
