"""Self-contained HTML pages: their layout, their inline SVG charts, and the reports made of them."""
