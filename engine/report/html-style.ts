import { Markup } from './markup.ts';

export const STYLE = new Markup(`
:root { color-scheme: light dark; --page: #f5f6f8; --card: #fff; --text: #1b2028; --quiet: #59626f; --line: #d9dde3;
  --bad: #b9232d; --warn: #865800; --good: #17702f; --traffic: #2767c9; --marked: #fff2c9; }
@media (prefers-color-scheme: dark) {
  :root { --page: #14171c; --card: #1d2128; --text: #e3e7ed; --quiet: #9ba5b3; --line: #353b46;
    --bad: #ff8585; --warn: #e6b450; --good: #62cf82; --traffic: #6ca8ff; --marked: #423818; }
}
body { margin: 0 auto; max-width: 72rem; padding: 1.5rem; background: var(--page); color: var(--text);
  font: 15px/1.45 system-ui, sans-serif; overflow-wrap: anywhere; }
h1 { font-size: 1.5rem; margin: 0; }
h2 { font-size: 1.15rem; margin: 0; }
h3 { font-size: .85rem; margin: .9rem 0 .3rem; }
p { margin: .4rem 0; }
a { color: var(--traffic); }
section, nav { margin-top: 1.2rem; padding: 1rem 1.2rem; background: var(--card); border: 1px solid var(--line); border-radius: 8px; }
.bad { color: var(--bad); } .warn { color: var(--warn); } .good { color: var(--good); }
.quiet, figcaption, caption { color: var(--quiet); } .traffic { color: var(--traffic); }
.tally b { margin-right: 1rem; white-space: nowrap; }
.number { text-align: right; font-variant-numeric: tabular-nums; white-space: nowrap; }
figure { margin: .6rem 0 1rem; font-size: .8rem; }
figcaption { margin-top: .3rem; }
.strip { display: grid; grid-template-columns: minmax(6rem, 15rem) minmax(8rem, 1fr) 6.5rem; gap: .7rem; align-items: end; margin: 3px 0; }
.strip svg { width: 100%; height: 26px; fill: currentColor; background: var(--page); border-bottom: 1px solid var(--line); }
.axis { position: relative; height: 1.2rem; color: var(--quiet); }
.axis span { position: absolute; padding-left: 3px; border-left: 1px solid var(--quiet); white-space: nowrap; }
summary { cursor: pointer; }
.run { border-top: 1px solid var(--line); padding: .45rem 0; }
.run > :not(summary) { margin-left: 1.1rem; }
.run > summary { display: grid; grid-template-columns: 1.1rem 9.5rem minmax(6rem, 14rem) minmax(10rem, 1fr); align-items: baseline; }
.run > summary::before { content: '\\25B8'; }
.run[open] > summary::before { content: '\\25BE'; }
.verdict { margin-right: .7rem; font-size: .8rem; font-weight: 700; }
.caution { display: block; font-size: .85rem; }
.skipped > summary { border-top: 1px solid var(--line); padding: .45rem 0; color: var(--quiet); }
.finding { margin: .4rem 0; font-size: .9rem; }
.finding > summary { white-space: pre-line; }
table { border-collapse: collapse; width: 100%; margin: .3rem 0 .6rem; font-size: .85rem; }
caption { text-align: left; padding: .15rem .6rem; }
td { padding: .15rem .6rem; vertical-align: top; }
.finding td:not(:last-child) { width: 1%; white-space: nowrap; }
.marked { background: var(--marked); font-weight: 600; }
pre { margin: .4rem 0; padding: .5rem .7rem; background: var(--page); border-radius: 4px; white-space: pre-wrap;
  font: .8rem/1.45 ui-monospace, Consolas, monospace; }
`);
