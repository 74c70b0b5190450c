// The page and the report share this style. It is a string, since the command puts it into reports without a bundler's help.

export const REPORT_STYLE = `
:root {
  color-scheme: light dark;
  --ground: #f7f7f5; --paper: #fff; --ink: #1c2126; --dim: #59626c; --rule: #dcdfe2; --wash: #eef1f2;
  --cyan: #096b7d; --green: #1b6e35; --yellow: #855500; --red: #b8232c; --blue: #2459b8; --magenta: #8d37a8;
  --mono: ui-monospace, 'SF Mono', Menlo, Consolas, 'DejaVu Sans Mono', monospace;
}
@media screen and (prefers-color-scheme: dark) {
  :root {
    --ground: #14171b; --paper: #1c2025; --ink: #e3e6ea; --dim: #a0a9b3; --rule: #343a42; --wash: #272d34;
    --cyan: #5cc8da; --green: #74cf8c; --yellow: #e8bb5c; --red: #ff8a8f; --blue: #8ab4ff; --magenta: #d79bee;
  }
}
* { box-sizing: border-box; }
body {
  margin: 0; background: var(--ground); color: var(--ink); overflow-wrap: anywhere;
  font: 1rem/1.5 system-ui, -apple-system, 'Segoe UI', Roboto, 'Liberation Sans', sans-serif;
}
main { max-width: 60rem; margin: 0 auto; padding: 2rem 1rem 4rem; }
h1, h2, h3 { margin: 0; line-height: 1.25; }
h1 { font-size: 1.7rem; letter-spacing: -0.01em; }
h2 { font-size: 1.2rem; }
h3 { font-size: 1rem; }
p { margin: 0.5rem 0; }
a { color: var(--cyan); text-underline-offset: 0.2em; }
code, pre { font: 0.85rem/1.5 var(--mono); }
code { padding: 0.1em 0.35em; border-radius: 4px; background: var(--wash); }
:focus-visible { outline: 2px solid var(--cyan); outline-offset: 2px; }
.bold { font-weight: 600; }
.dim { color: var(--dim); font-weight: 400; }
.cyan, .accent { color: var(--cyan); }
.green { color: var(--green); }
.yellow { color: var(--yellow); }
.red { color: var(--red); }
.blue { color: var(--blue); }
.magenta { color: var(--magenta); }
.lead, .verdict { font-size: 1.1rem; }
.status { white-space: nowrap; }
.verdict { margin: 0.75rem 0; }
.verdict .status { margin-right: 0.4rem; padding: 0.15rem 0.7rem; border: 1px solid; border-radius: 1rem; font-size: 0.9rem; }

.inputs { width: 100%; margin: 1rem 0; border-collapse: collapse; }
.inputs th, .inputs td { padding: 0.6rem 1rem 0.6rem 0; border-bottom: 1px solid var(--rule); text-align: left; vertical-align: top; }
.inputs thead th { color: var(--dim); font-size: 0.85rem; white-space: nowrap; }
.inputs tbody th { width: 30%; font-weight: 500; }
.number { font-variant-numeric: tabular-nums; white-space: nowrap; }
.input { margin-top: 3rem; }

.timeline { margin: 2.25rem 0 1.25rem; }
.track { position: relative; height: 1.5rem; border-radius: 4px; background: color-mix(in srgb, var(--cyan) 20%, var(--paper)); }
.mark { position: absolute; bottom: 0; width: 1rem; height: 2.8rem; margin-left: -0.5rem; font-size: 0.85rem; font-weight: 700; text-align: center; }
.mark::after { content: ''; position: absolute; bottom: 0; left: calc(50% - 1.5px); height: 1.5rem; border-left: 3px solid; }
.ticks { display: flex; justify-content: space-between; margin-top: 0.25rem; font-variant-numeric: tabular-nums; }
.ticks span { display: flex; justify-content: center; width: 0; white-space: nowrap; }
.ticks :first-child { justify-content: start; }
.ticks :last-child { justify-content: end; }
.ticks, figcaption { font-size: 0.8rem; }

.facts { margin: 1rem 0; }
.facts div { display: grid; grid-template-columns: 6rem 1fr; padding: 0.1rem 0; }
.facts dt { color: var(--dim); }
.facts dd { margin: 0; }

.finding { margin: 0.75rem 0; padding: 1rem 1.25rem 0.6rem; border: 1px solid var(--rule); border-radius: 8px; background: var(--paper); }
.places { margin: 0.5rem 0; padding: 0; list-style: none; font: 0.82rem/1.6 var(--mono); }
.places span { display: inline-block; margin-right: 1.25rem; }
.advice { color: var(--dim); font-size: 0.92rem; }
.advice code { color: var(--ink); }

@media (max-width: 40rem) {
  main { padding-top: 1.25rem; }
  .inputs tr { display: flex; flex-wrap: wrap; column-gap: 1rem; padding: 0.6rem 0; border-bottom: 1px solid var(--rule); }
  .inputs th, .inputs td { padding: 0; border: 0; }
  .inputs tbody th, .inputs td:last-child { width: 100%; }
  .ticks :nth-child(even) { visibility: hidden; }
  .finding { padding-inline: 0.85rem; }
}
@media print {
  body { background: none; font-size: 10pt; }
  main { max-width: none; padding: 0; }
  a { color: inherit; text-decoration: none; }
  h2, h3, .verdict { break-after: avoid; }
  tr, .timeline, .facts, .finding { break-inside: avoid; }
  .track { print-color-adjust: exact; }
}
`;
