// The style sheet of a report.
#pragma once

#include <string_view>

namespace coapt::driver::detail {

inline constexpr std::string_view style_sheet = R"(
body { margin: 0 auto; padding: 40px 32px; max-width: 1120px; color: #1c2430; background: #fff;
       font: 16px/1.5 system-ui, -apple-system, "Segoe UI", Roboto, "Helvetica Neue", Arial, sans-serif; }
h1 { margin: 2px 0 8px; font-size: 34px; line-height: 1.2; letter-spacing: -0.01em; }
h2 { margin: 0 0 12px; font-size: 22px; }
h3 { margin: 0 0 4px; font-size: 15px; }
header p { margin: 0; max-width: 54em; color: #4a5565; }
header .program { color: #17458f; font-weight: 600; }
section { margin-top: 32px; padding-top: 20px; border-top: 1px solid #dde2e9; break-inside: avoid; }
.cards { display: grid; grid-template-columns: repeat(auto-fill, minmax(230px, 1fr)); gap: 12px; margin-top: 24px; }
.cards:empty { display: none; }
.cards div { padding: 12px 16px; border-radius: 8px; background: #f1f4f9; color: #4a5565;
             font-size: 14px; line-height: 1.35; }
.cards b { display: block; margin-bottom: 2px; color: #17458f; font-size: 26px; white-space: nowrap; }
.cards small { font-size: 62%; font-weight: 500; }
.lesser { grid-template-columns: repeat(auto-fill, minmax(165px, 1fr)); gap: 4px 12px; margin-top: 12px; }
.lesser div { padding: 6px 16px; background: none; font-size: 13px; }
.lesser b { margin: 0; color: #1c2430; font-size: 17px; }
.lesser small { font-size: 80%; }
.overview figure + figure { margin-top: 18px; }
.flow text { fill: #1d7a6f; }
.failure, .warning { margin: 16px 0 0; padding: 10px 16px; border-left: 4px solid; overflow-wrap: anywhere; }
.failure { border-color: #b40426; background: #fdeeee; }
.warning { border-color: #d98a00; background: #fff6e3; }
.head { display: flex; flex-wrap: wrap; justify-content: space-between; column-gap: 24px; }
.columns-2, .columns-3 { display: grid; gap: 14px 20px; align-items: start; }
.columns-2 { grid-template-columns: repeat(2, minmax(0, 1fr)); }
.columns-3 { grid-template-columns: repeat(3, minmax(0, 1fr)); }
.tables { gap: 36px; }
@media (max-width: 700px) { .columns-2, .columns-3 { grid-template-columns: minmax(0, 1fr); } }
figure { margin: 0; }
.tall { grid-area: 1 / -2 / span 2; }
figcaption { display: flex; flex-wrap: wrap; column-gap: 16px; align-items: baseline; margin-bottom: 3px;
             color: #4a5565; font-size: 14px; }
figcaption b { margin-right: auto; color: #1c2430; font-size: 15px; }
figcaption svg { display: inline; width: 24px; margin-right: 5px; }
svg { display: block; width: 100%; }
svg.bar { width: 464px; max-width: 100%; }
figure svg.bar { margin: 0 auto; }
path { fill: none; stroke-linecap: round; stroke-linejoin: round; }
text { fill: #4a5565; font-size: 13px; }
.grid { stroke: #e8ecf1; }
.frame { fill: none; stroke: #9aa4b2; }
.stream { stroke: #fff; stroke-opacity: 0.6; stroke-width: 1.2; }
.halo { stroke: #fff; stroke-width: 7.5; }
.solid { stroke: #11151c; stroke-width: 4; }
.note, footer { margin: 10px 0 0; color: #66717f; font-size: 13px; }
footer { margin-top: 24px; }
table { width: 100%; margin-bottom: 18px; border-collapse: collapse; font-size: 14px; }
td { overflow-wrap: anywhere; padding: 3px 0; border-top: 1px solid #e8ecf1; }
td + td { min-width: 90px; padding-left: 12px; text-align: right; font-variant-numeric: tabular-nums; }
)";

}  // namespace coapt::driver::detail
