// Draws DATA.cuts: the cells of a plane mesh to scale, coloured by label or by value.
const CUT_SHADES = 24;
const CUT_LABELS = ["#7fa8cf", "#e9c46a", "#7cb98f", "#c98aa6", "#e07b39", "#9a93d6", "#8a99a8", "#b5835a"];
const CUT_NAMES = [...new Set(DATA.cuts.flatMap((cut) => (cut.values ? [] : cut.names)))]; // each has one colour in all cuts
const CUT_HEAT = [[255, 233, 140], [253, 174, 85], [232, 86, 42], [165, 20, 46], [74, 12, 54]];
const CUT_SIGNED = [[23, 80, 150], [130, 175, 215], [240, 238, 230], [240, 140, 90], [165, 20, 46]];

function shade(palette, share) {
  const at = share * (palette.length - 1), low = Math.min(Math.floor(at), palette.length - 2);
  return `rgb(${palette[low].map((part, k) => Math.round(part + (at - low) * (palette[low + 1][k] - part)))})`;
}

// Each shape is a flat list x, y, x, y...
function outlines(shapes, closed) {
  const along = (axis) => shapes.flatMap((shape) => [...shape.filter((_, k) => k % 2 === axis), ...(closed ? [shape[axis]] : []), null]);
  return { x: along(0), y: along(1), mode: "lines", hoverinfo: "skip", showlegend: false };
}

const filled = (cells, colour, line = { width: 0.4, color: "rgba(28,39,51,0.3)" }) => ({ ...outlines(cells, true), fill: "toself", fillcolor: colour, line });
const painted = (cells, colour) => filled(cells, colour, { width: 1, color: colour }); // so that thin plies show
const stroked = (lines, colour) => ({ ...outlines(lines, false), line: { width: 4, color: colour } });

function centres(shapes, texts) {
  const mean = (axis) => shapes.map((shape) => shape.reduce((sum, value, k) => sum + (k % 2 === axis ? value : 0), 0) / (shape.length / 2));
  return { x: mean(0), y: mean(1), mode: "markers", text: texts, hoverinfo: "text", showlegend: false, marker: { opacity: 0 } };
}

function byLabel(cut) {
  const traces = cut.names.map((name, index) => ({
    ...filled(cut.cells.filter((_, cell) => cut.labels[cell] === index), CUT_LABELS[CUT_NAMES.indexOf(name) % CUT_LABELS.length]),
    name: shortened(name, 44), showlegend: true,
  }));
  return [...traces, centres(cut.cells, cut.labels.map((label) => shortened(cut.names[label], 90)))];
}

function byValue(cut) {
  const shapes = cut.lines ?? cut.cells, known = cut.values.filter((value) => value !== null);
  const high = known.reduce((most, value) => Math.max(most, Math.abs(value)), 0) || 1;
  const low = known.some((value) => value < 0) ? -high : 0, palette = low ? CUT_SIGNED : CUT_HEAT;
  const bin = (value) => (value === null ? -1 : Math.min(Math.floor((CUT_SHADES * (value - low)) / (high - low)), CUT_SHADES - 1));
  const traces = [filled(cut.cells.filter((_, cell) => cut.lines || cut.values[cell] === null), "#e6eaee")];
  for (let k = 0; k < CUT_SHADES; k++) {
    const chosen = shapes.filter((_, index) => bin(cut.values[index]) === k);
    if (chosen.length) traces.push((cut.lines ? stroked : painted)(chosen, shade(palette, (k + 0.5) / CUT_SHADES)));
  }
  const hover = centres(shapes, cut.values.map((value, index) => `${value ?? "not assessed"}<br>${shortened(cut.names[cut.labels[index]], 90)}`));
  const colorscale = palette.map((_, k) => [k / (palette.length - 1), shade(palette, k / (palette.length - 1))]);
  Object.assign(hover.marker, { color: cut.values.map((value) => value ?? 0), cmin: low, cmax: high, colorscale, colorbar: { thickness: 14 } });
  return [...traces, hover];
}

const cutBoxes = DATA.cuts.map((cut) => document.getElementById("cuts").appendChild(Object.assign(document.createElement("div"), { className: cut.wide ? "wide" : "" })));
DATA.cuts.forEach((cut, index) => {
  const axis = (text) => ({ title: { text: plain(text) }, automargin: true, zeroline: false, showgrid: false });
  Plotly.newPlot(cutBoxes[index], cut.values ? byValue(cut) : byLabel(cut), {
    title: titled(cut.title),
    font: FONT,
    margin: { t: 56, r: 10, b: 45, l: 60 },
    hovermode: "closest",
    xaxis: axis(cut.x_label),
    yaxis: { ...axis(cut.y_label), scaleanchor: "x" },
  }, PLOT_CONFIG);
});
