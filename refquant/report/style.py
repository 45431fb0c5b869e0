"""The style sheets of a page, and the one line of script that a slider needs."""

PAGE = """
body { margin: 0 auto; padding: 1rem; max-width: 58rem; color: #222; background: #fff;
  font: 1rem/1.5 system-ui, "Segoe UI", Arial, sans-serif; overflow-wrap: anywhere; }
h1, h2, h3 { line-height: 1.25; break-after: avoid; }
h2 { margin-top: 2.6rem; padding-bottom: .3rem; border-bottom: 2px solid #0072b2; }
h3 { margin-top: 2.2rem; }
a { color: #005a8e; }
nav ul { margin: .2rem 0; padding-left: 1.2rem; list-style: none; }
nav > ul { padding-left: 0; }
nav > ul > li { margin-top: .3rem; }
nav ul ul { columns: 24rem; }
nav li { break-inside: avoid; }
nav > ul > li { break-inside: auto; }
pre { padding: .6rem .8rem; background: #f3f5f7; border-radius: 4px; font-size: .85rem;
  white-space: pre-wrap; break-inside: avoid; }
.formula { margin: .8rem 0; padding: .1rem 1rem; border-left: 3px solid #c9d3dc;
  font: 1.1rem/1.7 "Times New Roman", "Liberation Serif", serif; white-space: pre-wrap;
  break-inside: avoid; }
.scroll { margin: 1rem 0; overflow-x: auto; }
.scroll p { margin: 0 0 .3rem; font-size: .9rem; font-weight: 600; break-after: avoid; }
table { border-collapse: collapse; font-size: .9rem; overflow-wrap: normal; }
th, td { padding: .2rem .6rem; border-bottom: 1px solid #dde2e6; text-align: left; }
th { border-bottom: 2px solid #9aa5ae; vertical-align: bottom; }
.number { text-align: right; font-variant-numeric: tabular-nums; }
td.number { white-space: nowrap; }
tr { break-inside: avoid; }
figure { margin: 1rem 0; break-inside: avoid; }
figcaption { font-size: .85rem; color: #444; }
img, svg { display: block; max-width: 100%; height: auto; }
img { border: 1px solid #dde2e6; box-sizing: border-box; }
audio { width: 100%; }
details { margin: .8rem 0; }
summary { cursor: pointer; color: #005a8e; }
.gallery { display: grid; gap: 1rem; margin: 1rem 0; align-items: start;
  grid-template-columns: repeat(var(--columns), minmax(0, 1fr)); }
.gallery > * { margin: 0; }
.gallery img, .gallery svg { width: 100%; }
@media screen and (max-width: 40rem) {
  .gallery { grid-template-columns: repeat(2, minmax(0, 1fr)); }
  .gallery.wide { grid-template-columns: minmax(0, 1fr); }
  table { font-size: .78rem; }
  th, td { padding: .2rem .3rem; }
}
@media print {
  body { max-width: none; padding: 0; } html { font-size: 10pt; }
  audio { display: none; } .scroll { overflow: visible; break-inside: avoid; }
  details::details-content { content-visibility: visible; }
  a, summary { color: inherit; text-decoration: none; }
}
"""

# A slider carries its own style, so that it also works alone, in a notebook.
SLIDER = """
.slider label { display: flex; gap: 1rem; align-items: center; font-weight: 600; }
.slider input { flex: 1; min-width: 6rem; max-width: 30rem; accent-color: #0072b2; }
.slider .frame > p { margin: .4rem 0; font-variant-numeric: tabular-nums; }
.slider .gallery { display: grid; gap: 1rem; align-items: start;
  grid-template-columns: repeat(auto-fit, minmax(16rem, 1fr)); }
.slider figure { margin: 0; }
.slider svg { max-width: 100%; height: auto; }
.slider .frame[hidden] { display: none; }
@media print {
  .slider { break-inside: avoid; }
  .slider label, .slider .frame { display: none; }
  .slider .frame:last-child { display: block !important; }
}
"""
SHOW_FRAME = (
    "const frames = this.closest('.slider').querySelectorAll('.frame');"
    "frames.forEach((frame, place) => frame.hidden = place + 1 != this.value);"
    "this.setAttribute('aria-valuetext', frames[this.value - 1].firstChild.textContent)"
)
