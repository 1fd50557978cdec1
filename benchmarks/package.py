"""The time that the PDF adds to `size`, imports included: python benchmarks/package.py [EXAMPLE]"""

import sys
from time import perf_counter

import stillblock as sb
from stillblock.report.contents import page
from stillblock.report.drawing.sheet import sheet_of
from stillblock.report.drawing.svg import svg


def main(name: str = "compressor") -> None:
    start = perf_counter()
    result = sb.size(sb.example(name))
    report, sheet = page(result), sheet_of(result)
    ready = perf_counter()
    from stillblock.report.printing.pdf import pdf

    pdf(report, drawing=svg(sheet))
    added = perf_counter() - ready
    print(f"{name}: the PDF adds {added:.1f} s, or {added / (ready - start):.0%} of the rest")


if __name__ == "__main__":
    main(*sys.argv[1:])
