const CELL_COLOURS = ['#4cc2ff', '#ffb347', '#6fe38b', '#ff7aa8', '#b79bff', '#f3e85f', '#3fe0d0', '#ff7a5c',
                      '#7d95ff', '#b5e04e', '#ee86f2'];
const SCRAP_COLOUR = '#6b7691';
/** By level. The colours of the cells would drown them, so they come with faint roads. */
const DEMAND_COLOURS = ['#4b2a85', '#8a2f8f', '#c93a6b', '#f26a2e', '#ffb81f'];
const ROAD_COLOUR_ON_DEMAND = '#8792ad55';
const LOSS_COLOUR = '#ff4d3d';
const GAIN_COLOUR = '#4cc2ff';

/** x, y, x, y, ... from the text that report.cpp packed them into. */
function unpackPoints(text) {
  const bytes = atob(text);
  const values = new Uint16Array(bytes.length / 2);
  for (let i = 0; i < values.length; ++i) values[i] = bytes.charCodeAt(2 * i) | bytes.charCodeAt(2 * i + 1) << 8;
  return values;
}

/** Unpacks the cells, links them, and sums up their roads' coordinates to find their centres. */
function unpackCells(packed) {
  const cells = packed.map(cell => ({
    ...cell, roads: unpackPoints(cell.roads), separator: unpackPoints(cell.separator), x: 0, y: 0, points: 0,
  }));
  for (const cell of [...cells].reverse()) {
    cell.roads.forEach((value, i) => i % 2 ? cell.y += value : cell.x += value);
    cell.points += cell.roads.length / 2;
    cell.parent = cell.depth > 0 ? cells[cell.parent] : null;
    if (!cell.parent) continue;
    cell.parent.largestChild = cell;
    for (const sum of ['x', 'y', 'points']) cell.parent[sum] += cell[sum];
  }
  for (const cell of cells) {
    cell.x /= cell.points || 1;
    cell.y /= cell.points || 1;
  }
  return cells;
}

/**
 * The largest child keeps its parent's colour, so that the eye can follow a cell through the depths. Each other child
 * takes the colour whose nearest cell is furthest away.
 */
function colourCells(cells) {
  cells[0].colour = 0;
  for (let depth = 1; depth <= cells.at(-1).depth; ++depth) {
    const level = cells.filter(cell => cell.depth === depth);
    const coloured = cellsAtDepth(cells, depth).filter(cell => cell.depth < depth || cell.parent.largestChild === cell);
    for (const cell of coloured) cell.colour ??= cell.parent.colour;
    for (const cell of level.filter(cell => cell.colour === undefined)) {
      const nearest = CELL_COLOURS.map(() => Infinity);
      for (const other of coloured) {
        nearest[other.colour] = Math.min(nearest[other.colour], (cell.x - other.x) ** 2 + (cell.y - other.y) ** 2);
      }
      cell.colour = nearest.indexOf(Math.max(...nearest));
      coloured.push(cell);
    }
  }
}

function cellsAtDepth(cells, depth) {
  return cells.filter(cell => cell.depth === depth || (cell.depth < depth && !cell.largestChild));
}

function roadColour(cell, depth) {
  if (cell.depth < depth && cell.largestChild) return SCRAP_COLOUR;
  while (cell.depth > depth) cell = cell.parent;
  return CELL_COLOURS[cell.colour];
}

function drawRoads(context, roads, {scale, x, y}) {
  const {width, height} = context.canvas;
  // Many short paths are drawn far faster than one long one.
  for (let batch = 0; batch < roads.length; batch += 1024) {
    context.beginPath();
    for (let i = batch; i < Math.min(batch + 1024, roads.length); i += 4) {
      const x1 = roads[i] * scale + x, y1 = roads[i + 1] * scale + y;
      const x2 = roads[i + 2] * scale + x, y2 = roads[i + 3] * scale + y;
      if ((x1 < 0 && x2 < 0) || (y1 < 0 && y2 < 0) || Math.min(x1, x2) > width || Math.min(y1, y2) > height) continue;
      context.moveTo(x1, y1);
      context.lineTo(x2, y2);
    }
    context.stroke();
  }
}

function drawSeparator(context, points, radius, {scale, x, y}) {
  for (let i = 0; i < points.length; i += 2) {
    const centreX = points[i] * scale + x, centreY = points[i + 1] * scale + y;
    if (radius < 1.5) {
      // Too small to look round, and there may be a hundred thousand.
      context.fillRect(centreX - radius, centreY - radius, 2 * radius, 2 * radius);
      continue;
    }
    context.beginPath();
    context.arc(centreX, centreY, radius, 0, 2 * Math.PI);
    context.stroke();
    context.fill();
  }
}

function drawDemand(context, {side, squares}, {scale, x, y}) {
  for (const [column, row, level] of squares) {
    context.fillStyle = DEMAND_COLOURS[level - 1];
    context.fillRect(column * side * scale + x, row * side * scale + y, side * scale, side * scale);
  }
}

/** The most important come last, and so lie on top. A ring finds the eye where a road is too short to be seen. */
function drawChanges(context, changes, density, transform) {
  const {scale, x, y} = transform;
  for (const [rank, change] of [...changes.entries()].reverse()) {
    context.strokeStyle = change.is_loss ? LOSS_COLOUR : GAIN_COLOUR;
    context.lineWidth = 3 * density;
    drawRoads(context, change.lines, transform);
    context.lineWidth = (rank === 0 ? 3 : 1.5) * density;
    context.beginPath();
    context.arc(change.point[0] * scale + x, change.point[1] * scale + y, (rank === 0 ? 14 : 5) * density, 0,
                2 * Math.PI);
    context.stroke();
  }
}

function drawMap(canvas, cells, depth, view, demand, changes) {
  const density = Math.min(window.devicePixelRatio, 2);
  canvas.width = canvas.clientWidth * density;
  canvas.height = canvas.clientHeight * density;
  const {scale, x, y} = view.transform;
  const transform = {scale: scale * density, x: x * density, y: y * density};
  const context = canvas.getContext('2d');
  if (demand && !changes) drawDemand(context, demand, transform);

  // Lines and dots grow with the room that each road has.
  const room = Math.sqrt(canvas.width * canvas.height / (cells[0].points + 1)) * view.zoom;
  context.lineWidth = Math.max(0.6, Math.min(1.4 * density, room / 5));
  for (const cell of cells) {
    context.strokeStyle = changes ? SCRAP_COLOUR : demand ? ROAD_COLOUR_ON_DEMAND : roadColour(cell, depth);
    drawRoads(context, cell.roads, transform);
  }
  if (changes) return drawChanges(context, changes, density, transform);

  context.fillStyle = '#fff';
  context.strokeStyle = '#0e1524';
  context.lineWidth = 1.5 * density;
  const largest = Math.min(5, 2.2 + canvas.clientWidth * view.zoom / 500) * density;
  const smallest = Math.max(0.5, Math.min(2 * density, room / 4));
  for (const cell of cells.filter(cell => cell.depth < depth).reverse()) {
    drawSeparator(context, cell.separator, Math.max(smallest, largest * 0.76 ** cell.depth), transform);
  }
}
