// Whatever comes from the data enters the page through element() or textContent, and so stays text.
const byId = id => document.getElementById(id);
const grouped = number => number.toLocaleString('en-US');
const counted = (number, noun) => `${grouped(number)} ${noun}${number === 1 ? '' : 's'}`;
const spoken = key => key.replaceAll('_', ' ').replace(/^./, first => first.toUpperCase());
const sum = numbers => numbers.reduce((total, number) => total + number, 0);

function element(tag, className, ...children) {
  const node = Object.assign(document.createElement(tag), {className});
  node.append(...children);
  return node;
}

function row(label, value, ...more) {
  return element('div', 'row', element('dt', '', label), element('dd', '', value), ...more);
}

function distanceText(metres) {
  const rounded = Number(metres.toPrecision(2));
  return rounded >= 1000 ? `${grouped(rounded / 1000)} km` : `${rounded} m`;
}

function durationText(seconds) {
  if (seconds < 59.95) return `${seconds.toFixed(seconds < 10 ? 2 : 1)} s`;
  return `${Math.floor(Math.round(seconds) / 60)} min ${Math.round(seconds) % 60} s`;
}

function showScale(metresPerPixel) {
  const power = 10 ** Math.floor(Math.log10(110 * metresPerPixel));
  const metres = power * [5, 2, 1].find(step => step === 1 || step * power <= 110 * metresPerPixel);
  byId('scale').textContent = distanceText(metres);
  byId('scale').style.width = `${metres / metresPerPixel}px`;
}

function showDepth(cells, depth) {
  const shown = cellsAtDepth(cells, depth);
  const separatorNodes = sum(cells.filter(cell => cell.depth < depth).map(cell => cell.separator.length / 2));
  byId('depth-value').textContent = depth;
  byId('depth-summary').textContent = depth === 0 ?
      'The whole graph, before the first cut.' :
      `${counted(separatorNodes, 'separator node')}, ${(100 * separatorNodes / cells[0].nodes).toFixed(2)}% of the ` +
          `graph, cut it into ${counted(shown.length, 'cell')}. ` +
          `The largest has ${counted(Math.max(...shown.map(cell => cell.nodes)), 'node')}.`;
}

function describeDemandMap({demand, metres_per_unit: metresPerUnit}) {
  byId('demand-controls').hidden = !demand;
  if (!demand) return;
  const squares = `squares of ${distanceText(demand.side * metresPerUnit)}`;
  const many = `at least ${demand.fewest_places} places of the log, in several spots`;
  byId('demand-detail').textContent = demand.squares.length ?
      `In place of the cells’ colours. From purple to yellow, each shade is three times as busy. ` +
          `Only ${squares} with ${many}, are shown.` :
      `Nothing is shown, since no ${squares} have ${many}.`;
}

/** Returns a function that brings a change into sight, or null if there is no map. */
function showMap(map, changes, hasOrder) {
  byId('map-section').hidden = !map;
  if (!map) return null;
  byId('map-controls').hidden = !hasOrder;
  byId('changes-controls').hidden = !changes?.length;
  const cells = unpackCells(map.cells);
  colourCells(cells);
  const [frame, canvas, slider] = ['map-frame', 'map', 'depth'].map(byId);
  const [left, top, right, bottom] = map.home;
  const home = {centreX: (left + right) / 2, centreY: (top + bottom) / 2, width: right - left, height: bottom - top};
  frame.style.aspectRatio = `${home.width + 1} / ${home.height + 1}`;
  slider.max = cells.at(-1).depth;
  slider.value = Math.min(4, slider.max);
  byId('map-detail').textContent = 'Roads are drawn straight from junction to junction' +
      (map.square ? `, and merged where they lie within ${distanceText(map.square * map.metres_per_unit)}.` : '.');
  describeDemandMap(map);

  let drawn = null;
  let timer = 0;
  const draw = () => {
    clearTimeout(timer);
    canvas.style.transform = '';
    drawMap(canvas, cells, slider.valueAsNumber, view, byId('show-demand').checked && map.demand,
            byId('show-changes').checked && changes?.length ? changes : null);
    drawn = view.transform;
    showDepth(cells, slider.valueAsNumber);
    showScale(map.metres_per_unit / drawn.scale);
  };
  // During a gesture the last picture is only shifted and stretched, which is smooth on any map.
  const view = new MapView(frame, map, home, () => {
    const {scale, x, y} = view.transform;
    const stretch = scale / drawn.scale;
    canvas.style.transform = `translate(${x - drawn.x * stretch}px, ${y - drawn.y * stretch}px) scale(${stretch})`;
    clearTimeout(timer);
    timer = setTimeout(draw, 120);
  });
  slider.addEventListener('input', () => {
    byId('show-changes').checked = false;
    draw();
  });
  for (const id of ['show-demand', 'show-changes']) byId(id).addEventListener('change', draw);
  byId('zoom-in').addEventListener('click', () => view.zoomBy(2));
  byId('zoom-out').addEventListener('click', () => view.zoomBy(0.5));
  byId('zoom-reset').addEventListener('click', () => view.goHome());
  new ResizeObserver(draw).observe(frame);
  return change => {
    byId('show-changes').checked = true;
    view.goTo(change.point, Math.max(1000, 2 * change.metres) / map.metres_per_unit);
    frame.scrollIntoView({block: 'nearest'});
  };
}

/** A graph that lost roads has lower figures too, and that is nothing to be glad of. */
function comparison(figure, previous) {
  const percent = Math.abs(100 * (figure.value / previous.value - 1));
  const size = !Number.isFinite(percent) ? '' : percent < 0.05 ? 'under 0.1% ' : `${percent.toFixed(1)}% `;
  const change = figure.value === previous.value ? 'unchanged' :
      figure.value < previous.value              ? element('span', mayHaveLostRoads ? '' : 'better', `${size}lower`) :
                                                   element('span', 'worse', `${size}higher`);
  return element('p', 'previous', change, `, previously ${previous.text}`);
}

function figureTile(figure, previous, ...more) {
  const tile = element('div', 'card', element('h3', '', figure.label), element('p', 'figure', figure.text), ...more,
                       previous ? comparison(figure, previous) : '', element('p', 'note', figure.meaning));
  tile.id = figure.key;
  return tile;
}

function showDemand(demand, randomFigures) {
  byId('demand-section').hidden = !demand;
  if (!demand) return;
  byId('demand-log').textContent = demand.description;
  byId('demand').append(...demand.figures.map((figure, i) => {
    const random = randomFigures.find(other => `demand_${other.key}` === figure.key);
    return figureTile(figure, demand.previous_figures?.[i], element('p', 'previous', `Random pairs: ${random.text}`));
  }));
}

/** Each count of nodes has the name that the log and the gates give it. */
function showGraphSize({nodes, edges, previous_nodes: previous, account}) {
  const added = account?.split?.added_nodes;
  const largest = account?.components?.largest;
  const percent = 100 * (1 - nodes / previous);
  byId('graph-size').append(
      `${counted(nodes, 'node')} and ${counted(edges, 'edge')}`,
      added ? `; ${grouped(nodes - added)} nodes before junctions are split` : '',
      largest ? `; ${grouped(largest)} nodes in the largest component` : '', '. ',
      nodes < previous ? element('span', 'worse', `${counted(previous - nodes, 'node')} fewer than the previous build` +
                                                      (percent < 0.05 ? '.' : ` (${percent.toFixed(1)}%).`)) :
                         '');
}

function showQuality(figures, previous) {
  byId('quality-section').hidden = !figures;
  if (!figures) return;
  byId('quality-note').textContent =
      `Lower is better for every figure${mayHaveLostRoads ? ', unless it is lower because roads were lost' : ''}. ` +
      (previous ? 'Each stands beside the previous build’s.' : 'There is no previous build to compare with.');
  byId('quality').append(...figures.map((figure, i) => figureTile(figure, previous?.[i])));
}

/** The kind of OSM object whose ids each topic of the account lists. */
const OSM_TYPE_OF_TOPIC = {ways: 'way', nodes: 'node', unreadable_values: 'way', restrictions: 'relation'};

/** Negative ids are an editor's, and have no page. */
function osmLink(type, id) {
  if (!type || !Number.isSafeInteger(id) || id <= 0) return String(id);
  return Object.assign(element('a', '', String(id)),
                       {href: `https://www.openstreetmap.org/${type}/${id}`, rel: 'noreferrer'});
}

/** Rows for one entry of the account: a plain value, a tally, or tallies by reason. */
function accountRows(label, value, osmType) {
  if (value === null || typeof value !== 'object') {
    return [row(label, typeof value === 'number' ? grouped(value) : String(value ?? 'unknown'))];
  }
  if (Array.isArray(value.examples)) {
    const ids = value.examples.flatMap((id, i) => [i ? ', ' : 'OSM ids: ', osmLink(osmType, id)]);
    if (value.count > value.examples.length) ids.push(', …');
    return [row(label, grouped(value.count), value.examples.length ? element('dd', 'note', ...ids) : '')];
  }
  const tallies = Object.entries(value).sort(([, a], [, b]) => b.count - a.count);
  const details = tallies.flatMap(([reason, tally]) => accountRows(spoken(reason), tally, osmType));
  for (const detail of details) detail.classList.add('detail');
  return [row(label, grouped(sum(tallies.map(([, tally]) => tally.count)))), ...details];
}

function showAccount({map_timestamp: timestamp, ...topics}) {
  byId('map-timestamp').textContent = timestamp ?
      `The map is as of ${timestamp.replace('T', ' ').replace('Z', ' UTC')}.` : 'The extract has no timestamp.';
  for (const [topic, entries] of Object.entries(topics)) {
    // These are named by a tag's key, which must keep its spelling.
    const label = topic === 'unreadable_values' ? String : spoken;
    const osmType = OSM_TYPE_OF_TOPIC[topic];
    const rows = Object.entries(entries).flatMap(([key, value]) => accountRows(label(key), value, osmType));
    const list = rows.length ? element('dl', '', ...rows) : element('p', 'muted', 'None.');
    byId('account').append(element('div', 'card', element('h3', '', spoken(topic)), list));
  }
}

function showStages(stages) {
  const longest = Math.max(...stages.map(stage => stage.seconds));
  byId('stages').append(...stages.map(stage => {
    const bar = element('span', '');
    bar.style.width = `${100 * stage.seconds / (longest || 1)}%`;
    return row(spoken(stage.name), durationText(stage.seconds), element('dd', 'bar', bar));
  }));
}

const data = JSON.parse(byId('data').textContent);
const mayHaveLostRoads = data.nodes < data.previous_nodes || data.status.is_held_back ||
    data.status.gates.some(gate => gate.verdict === 'accepted');
document.title = `${data.status.is_held_back ? 'Held back: ' : ''}${data.region} (${data.profile}): roadcut build report`;
byId('region').textContent = data.region;
byId('profile').textContent = data.profile;
showGraphSize(data);
showDemand(data.figures && data.demand, data.figures);
showQuality(data.figures, data.previous_figures);
showAccount(data.account ?? {});
showStages(data.stages);
byId('facts').append(...data.facts.map(fact => row(fact.label, fact.value)));
showStatus(data.status, showMap(data.map, data.status.changes, Boolean(data.figures)));
