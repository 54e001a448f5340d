/** Which part of the map is in sight, and the mouse, finger and key gestures that change it. */
class MapView {
  static MARGIN = 16;
  static MAX_ZOOM = 64;

  /** A map point p is drawn at p * scale + (x, y), in CSS pixels. At zoom 1, the box `home` fills the frame. */
  constructor(frame, map, home, onChange) {
    Object.assign(this, {frame, map, home, onChange, zoom: 1, centreX: home.centreX, centreY: home.centreY});
    this.followPointers();
    frame.addEventListener('dblclick', event => {
      if (!event.target.closest('button')) this.zoomBy(2, this.offset(event));
    });
    frame.addEventListener('wheel', event => {
      // The wheel scrolls the page until the map is zoomed. A pinch on a touchpad arrives with ctrlKey.
      if (this.zoom <= 1 && !event.ctrlKey) return;
      event.preventDefault();
      this.zoomBy(2 ** Math.max(-0.5, Math.min(0.5, -event.deltaY / 100)), this.offset(event));
    }, {passive: false});
    frame.addEventListener('keydown', event => this.pressKey(event));
  }

  scaleThatFits({width, height}) {
    const fit = (pixels, units) => Math.max(1, pixels - 2 * MapView.MARGIN) / Math.max(1, units);
    return Math.min(fit(this.frame.clientWidth, width), fit(this.frame.clientHeight, height));
  }

  get scale() { return this.zoom * this.scaleThatFits(this.home); }

  /** At which the whole map is in sight. */
  get leastZoom() { return this.scaleThatFits(this.map) / this.scaleThatFits(this.home); }

  get transform() {
    const {scale, frame} = this;
    return {scale, x: frame.clientWidth / 2 - this.centreX * scale, y: frame.clientHeight / 2 - this.centreY * scale};
  }

  /** From the middle of the frame. */
  offset(event) {
    const box = this.frame.getBoundingClientRect();
    return {x: event.clientX - box.left - box.width / 2, y: event.clientY - box.top - box.height / 2};
  }

  moveBy(x, y) {
    // The further out, the nearer the centre stays to the middle of the map.
    const within = (value, size, home) => {
      const margin = size / 2 * this.leastZoom / this.zoom;
      const allowed = [margin, size - margin, ...this.zoom < 1 ? [] : [home]];
      return Math.max(Math.min(...allowed), Math.min(Math.max(...allowed), value));
    };
    this.centreX = within(this.centreX - x / this.scale, this.map.width, this.home.centreX);
    this.centreY = within(this.centreY - y / this.scale, this.map.height, this.home.centreY);
    this.frame.classList.toggle('zoomed', this.zoom > 1);
    this.onChange();
  }

  /** Keeps the place under `fixed` where it is. */
  zoomBy(factor, fixed = {x: 0, y: 0}) {
    const before = this.zoom;
    this.zoom = Math.max(this.leastZoom, Math.min(MapView.MAX_ZOOM, before * factor));
    const shift = 1 - this.zoom / before;
    this.moveBy(fixed.x * shift, fixed.y * shift);
  }

  /** Shows about so many map units around a point. */
  goTo([centreX, centreY], units) {
    const zoom = this.scaleThatFits({width: units, height: units}) / this.scaleThatFits(this.home);
    Object.assign(this, {zoom: Math.max(2, Math.min(MapView.MAX_ZOOM, zoom)), centreX, centreY});
    this.moveBy(0, 0);
  }

  goHome() {
    Object.assign(this, {zoom: 1, centreX: this.home.centreX, centreY: this.home.centreY});
    this.moveBy(0, 0);
  }

  followPointers() {
    const pointers = new Map();
    this.frame.addEventListener('pointerdown', event => {
      if (event.button === 0 && !event.target.closest('button, a')) pointers.set(event.pointerId, this.offset(event));
    });
    window.addEventListener('pointermove', event => {
      const from = pointers.get(event.pointerId);
      if (!from) return;
      const to = this.offset(event);
      pointers.set(event.pointerId, to);
      const other = [...pointers.values()].find(pointer => pointer !== to);
      const reach = point => Math.max(1, Math.hypot(point.x - other.x, point.y - other.y));
      if (other) this.zoomBy(reach(to) / reach(from), other);
      else this.moveBy(to.x - from.x, to.y - from.y);
    });
    for (const end of ['pointerup', 'pointercancel']) {
      window.addEventListener(end, event => pointers.delete(event.pointerId));
    }
  }

  pressKey(event) {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const step = {ArrowLeft: [80, 0], ArrowRight: [-80, 0], ArrowUp: [0, 80], ArrowDown: [0, -80]}[event.key];
    const factor = {'+': 2, '=': 2, '-': 0.5}[event.key];
    if (factor) this.zoomBy(factor);
    else if (step && this.zoom > 1) this.moveBy(...step);
    else return;
    event.preventDefault();
  }
}
