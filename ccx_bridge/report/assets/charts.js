// Draws DATA.charts. Plotly reads markup in its texts, so users' names go through plain().
const plain = (text) => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;");
const shortened = (text, most) => plain(text.length > most ? `${text.slice(0, most / 2)}…${text.slice(1 - most / 2)}` : text);
const PLOT_CONFIG = { responsive: true, displaylogo: false, showSendToCloud: false, modeBarButtonsToRemove: ["sendChartToCloud", "select2d", "lasso2d"] };
const FONT = { family: "system-ui, sans-serif", color: "#1c2733" };
const COLOURS = ["#1763a6", "#d9730d", "#2e8b57", "#b03060", "#6a5acd", "#5b6b7b"];
const DASHES = ["solid", "dash", "dot", "dashdot"]; // for each round of the colours
// Series of markers differ in shape, so that none hides another where they agree.
const MARKERS = [["circle", 6], ["circle-open", 11], ["x-thin-open", 8], ["diamond-open", 11], ["square-open", 11]];
const MOST_DECADES = 12; // of a logarithmic y axis, down from its top

const titled = (text) => ({ text: shortened(text, 72), x: 0, xref: "paper", y: 1, yref: "paper", yanchor: "bottom", pad: { b: 10 }, font: { size: 15 } });

function chartTraces(chart) {
  let scattered = 0;
  return chart.series.map(([name, x, y], index) => {
    const mode = chart.dots.includes(name) ? "markers" : chart.style;
    const [symbol, size] = mode === "markers" ? MARKERS[scattered++ % MARKERS.length] : ["circle", 5];
    const dash = DASHES[Math.floor(index / COLOURS.length) % DASHES.length];
    return { name: shortened(name, 44), x, y, mode, marker: { symbol, size }, line: { dash } };
  });
}

function chartAxis(label, log, values, mostDecades = Infinity) {
  const axis = { title: { text: shortened(label, 60), standoff: 8 }, ticklabelstandoff: 4, automargin: true, zeroline: false };
  if (!log) return { ...axis, type: "linear", exponentformat: "power", minexponent: 6, separatethousands: true };
  const powers = values.filter((value) => value > 0).map(Math.log10);
  const low = powers.reduce((a, b) => Math.min(a, b), Infinity), high = powers.reduce((a, b) => Math.max(a, b), -Infinity);
  const decades = Math.min(high - low, mostDecades), range = high - low > decades ? [high - decades, high + 0.5] : undefined;
  return { ...axis, type: "log", exponentformat: "power", range, ...(decades >= 2 ? { dtick: Math.ceil(decades / 8) } : { minorloglabels: "complete", dtick: decades > 0.7 ? "D2" : undefined }) };
}

const chartBoxes = DATA.charts.map(() => document.getElementById("charts").appendChild(document.createElement("div")));
DATA.charts.forEach((chart, index) => {
  const traces = chartTraces(chart);
  Plotly.newPlot(chartBoxes[index], traces, {
    title: titled(chart.title),
    font: FONT,
    colorway: COLOURS,
    margin: { t: 56, r: 10, b: 45, l: 60 },
    showlegend: traces.length > 1,
    xaxis: chartAxis(chart.x_label, chart.log_x, traces.flatMap((trace) => trace.x)),
    yaxis: chartAxis(chart.y_label, chart.log_y, traces.flatMap((trace) => trace.y), MOST_DECADES),
  }, PLOT_CONFIG);
});
