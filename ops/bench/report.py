"""The results as a Markdown table, and as a chart."""
import math
from html import escape

Results = dict[str, dict[str, float]]
OURS = "Zoneferry"


def advantage(figure: str, row: dict[str, float]) -> float | None:
    """How many times better Zoneferry is than the best peer; None if that is no ratio."""
    peers = [value for server, value in row.items() if server != OURS]
    if OURS not in row or not peers or "lost" in figure or figure.endswith(", %"):
        return None
    return row[OURS] / max(peers) if "/s" in figure else min(peers) / row[OURS]


def number(value: float) -> str:
    return f"{value:,.0f}" if value >= 99.95 or value == int(value) else f"{value:#.3g}"


def table(results: Results) -> str:
    servers = list(dict.fromkeys(server for row in results.values() for server in row))
    rows = [["Figure", *servers, "Advantage"], ["---", *["---:"] * (len(servers) + 1)]]
    for figure, row in results.items():
        ratio = advantage(figure, row)
        rows.append([figure, *(number(row[server]) if server in row else "" for server in servers),
                     f"{ratio:.2f}" if ratio else ""])
    return "\n".join(f"| {' | '.join(row)} |" for row in rows)


def chart(results: Results) -> str:
    """A bar for each advantage, on a logarithmic axis where 1 is level with the best peer."""
    bars = [(figure, ratio) for figure, row in results.items() if (ratio := advantage(figure, row))]
    top, step, level, doubling = 56, 22, 470, 62
    bottom = top + step * len(bars)
    parts = [f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 780 {bottom + 30}" font-family="sans-serif" font-size="12">',
             '<rect width="100%" height="100%" fill="#fff"/>',
             '<text x="12" y="26" font-size="15" font-weight="bold">Zoneferry against the best of Knot, NSD and BIND</text>',
             '<text x="12" y="43" fill="#555">To the right of 1, Zoneferry is ahead</text>']
    for power in range(-2, 5):
        x = level + power * doubling
        parts += [f'<path d="M{x} {top}V{bottom}" stroke="{"#ddd" if power else "#333"}"/>',
                  f'<text x="{x}" y="{bottom + 16}" text-anchor="middle" fill="#555">{2 ** power:g}×</text>']
    for n, (figure, ratio) in enumerate(bars):
        y, end = top + n * step, level + doubling * max(-2.2, min(4.2, math.log2(ratio)))
        ahead = ratio >= 1
        parts += [f'<text x="12" y="{y + 15}">{escape(figure)}</text>',
                  f'<rect x="{min(level, end):.0f}" y="{y + 4}" width="{abs(end - level):.0f}" height="14" '
                  f'fill="{"#2271b3" if ahead else "#d55e00"}"/>',
                  f'<text x="{end + (5 if ahead else -5):.0f}" y="{y + 15}" text-anchor="{"start" if ahead else "end"}">{ratio:.2f}</text>']
    return "\n".join([*parts, "</svg>\n"])
