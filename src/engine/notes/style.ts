/** `footer` must need no escaping. Fonts are the reader's own, so that the file stays small and whole. */
export const styleSheet = (footer: string): string => `
@page {
  size: A4; margin: 16mm 15mm 18mm;
  @bottom-left { content: "${footer}"; font: 7.5pt Helvetica, Arial, sans-serif; color: #5a6470 }
  @bottom-right { content: "Page " counter(page) " of " counter(pages); font: 7.5pt Helvetica, Arial, sans-serif; color: #5a6470 }
}
* { box-sizing: border-box }
html { color-scheme: light; color: #181d23; print-color-adjust: exact; -webkit-print-color-adjust: exact;
  font: 9.5pt/1.4 "IBM Plex Sans", "Segoe UI", Helvetica, Arial, sans-serif; font-variant-numeric: tabular-nums }
body { margin: 0; overflow-wrap: break-word }
header { border-bottom: 1.5pt solid #181d23; padding-bottom: 3mm; margin-bottom: 4mm }
header p { margin: 0; color: #5a6470 }
.kind { font-size: 8pt; font-weight: 600; letter-spacing: .1em; text-transform: uppercase; color: #16789a }
h1 { font-size: 19pt; line-height: 1.2; margin: 1mm 0 }
h2, h3, h4 { break-after: avoid; line-height: 1.25 }
h2 { font-size: 12.5pt; margin: 7mm 0 2mm; counter-increment: section }
h2::before { content: counter(section); display: inline-block; width: 7mm; color: #16789a }
h3 { font-size: 10.5pt; margin: 5mm 0 1.5mm }
h4 { font-size: 9.5pt; margin: 3.5mm 0 1mm }
main { counter-reset: section }
p { margin: 1.5mm 0; white-space: pre-wrap; orphans: 3; widows: 3 }
small, .small, figcaption { font-size: 8pt; color: #5a6470; font-weight: 400 }
small { display: block }
h3 + .small, h4 + .small { margin-top: 0; break-after: avoid }
code, pre { font: 8pt/1.4 "IBM Plex Mono", Consolas, Menlo, "DejaVu Sans Mono", monospace }
pre { margin: 2mm 0; padding: 2mm 3mm; background: #f4f5f7; white-space: pre-wrap; overflow-wrap: anywhere }
.statement { margin: 2mm 0; padding: 2mm 3mm; border-left: 1.2mm solid; break-inside: avoid }
.bad { border-color: #b3342b; background: #fbeceb; font-weight: 600 }
.warn { border-color: #b86e00; background: #fdf4e3 }
.good { border-color: #3a8f52; background: #edf6ef }
table { width: 100%; border-collapse: collapse; margin: 2mm 0 }
tr, figure, .signatures { break-inside: avoid }
th, td { padding: .9mm 2mm; text-align: left; vertical-align: baseline; border-bottom: .5pt solid #d5d9de }
th:first-child, td:first-child { padding-left: 0 }
th:last-child, td:last-child { padding-right: 0 }
thead th { font-size: 8pt; color: #5a6470; border-bottom: .8pt solid #181d23; vertical-align: bottom }
.long { overflow-wrap: anywhere; min-width: 28mm }
.number { text-align: right }
td { white-space: pre-line }
td.number:not(.long) { white-space: pre }
.numbered { font-size: 8.5pt }
.numbered :is(th, td) { padding-block: .7mm }
.numbered tr > :first-child { width: 10mm; color: #5a6470 }
.wide { font-size: 8pt }
.wide th, .wide td { padding-block: .7mm }
.facts th { width: 32mm; font-weight: 400; color: #5a6470 }
.facts th, .facts td { border: 0; padding-block: .5mm }
figure { margin: 2mm 0; text-align: center }
figure > svg, img { max-width: 100%; max-height: 215mm; height: auto }
img { max-height: 100mm; object-fit: contain }
math { font-family: "Cambria Math", "STIX Two Math", "Latin Modern Math", "DejaVu Math TeX Gyre", math; font-size: 11.5pt; margin: 2.5mm 0 }
.signatures { margin-top: 8mm; table-layout: fixed }
.signatures tbody :is(th, td) { height: 13mm; vertical-align: middle; border-bottom-color: #5a6470 }
.signatures :is(th, td) + :is(th, td) { border-left: .5pt solid #d5d9de }
@media screen {
  html { background: #e9ebee }
  body { max-width: 210mm; margin: 0 auto; padding: min(15mm, 4vw); background: #fff }
  .scrolls { overflow-x: auto }
}
`
