// The top of the page: what became of the build, each gate's verdict, and the changes.
const VERDICT_CLASSES = {shut: 'worse', accepted: 'worse', open: '', 'not judged': 'muted'};

/** `showOnMap` is null if there is no map. */
function changeItem(change, showOnMap) {
  const way = `way ${change.osm_way_id}`;
  const item = element('li', change.is_loss ? 'loss' : 'gain', 'way ', osmLink('way', change.osm_way_id),
                       change.summary.slice(way.length), ' ',
                       element('span', 'note', `${change.latitude.toFixed(5)},${change.longitude.toFixed(5)}`));
  if (!showOnMap) return item;
  const button = element('button', '', 'Show');
  button.ariaLabel = `Show ${way} on the map`;
  button.addEventListener('click', () => showOnMap(change));
  item.append(' ', button);
  return item;
}

function gateRow(gate, showOnMap) {
  const causes = [...gate.island ? [element('li', 'loss', gate.island)] : [],
                  ...gate.suspects.map(change => changeItem(change, showOnMap))];
  return row(gate.name, element('span', VERDICT_CLASSES[gate.verdict], gate.verdict),
             element('dd', 'note', gate.figures),
             causes.length ? element('dd', 'causes', element('ul', 'changes', ...causes)) : '');
}

function showStatus(status, showOnMap) {
  const against = status.compared_with ? ` build ${status.compared_with}` : ' the published build';
  byId('status').classList.toggle('held-back', status.is_held_back);
  byId('status-title').textContent = status.is_held_back ? 'Held back' :
                                                           `Published${status.build ? ` as build ${status.build}` : ''}`;
  byId('status-note').textContent = [
    status.is_held_back ? `This build has no number and is not in use; the gates compared it with${against}.` :
        status.compared_with ? `The gates compared it with${against}.` : '',
    status.note,
  ].join(' ').trim();
  const objectsFirst = [...status.gates].sort((a, b) => Number(VERDICT_CLASSES[b.verdict] === 'worse') -
                                                        Number(VERDICT_CLASSES[a.verdict] === 'worse'));
  byId('gates').append(...objectsFirst.map(gate => gateRow(gate, showOnMap)));

  byId('changes-section').hidden = !status.changes && !(status.build && status.compared_with);
  if (!status.changes) {
    byId('changes-note').append('To list them, run this in the folder of the builds: ',
                                element('code', '', `roadcut diff ${status.compared_with} ${status.build}`));
    return;
  }
  const {change_count: count, changes} = status;
  byId('changes-note').textContent = count === 0 ? 'No road changed.' :
      `${counted(count, 'change')} since${against}, the most important first. On the map, losses are red and gains ` +
          `are blue.${count > changes.length ? ` These are the first ${changes.length}; roadcut diff lists all.` : ''}`;
  byId('changes').append(...changes.map(change => changeItem(change, showOnMap)));
}
