// A pane for one of the core's pictures, which fits it and can be zoomed and dragged.

import type { SvgPicture } from "../core/protocol.ts";
import { button, h } from "./dom.ts";
import { icon, iconButtonAttributes } from "./icons.ts";

const MAX_SCALE = 1.4;
/** A picture that does not fit at this scale is moved so that its current frame is in sight. */
const MIN_SCALE = 0.57;
const MARGIN = 8;
const MIN_SIDE = 80;
const ZOOM_STEP = 1.25;
const PAN_KEYS: Record<string, [number, number]> = {
  ArrowLeft: [60, 0],
  ArrowRight: [-60, 0],
  ArrowUp: [0, 60],
  ArrowDown: [0, -60],
};

/** On a large screen all text is larger, and so is a picture's. */
const magnification = () => Number.parseFloat(getComputedStyle(document.documentElement).fontSize) / 15;

export class PicturePane {
  readonly element: HTMLElement;
  readonly zoomButtons = h(
    "div",
    { class: "zoom", role: "group", "aria-label": "Zoom" },
    button(icon("minus"), () => this.zoomBy(1 / ZOOM_STEP), iconButtonAttributes("Zoom out", "-")),
    button(icon("plus"), () => this.zoomBy(ZOOM_STEP), iconButtonAttributes("Zoom in", "+")),
    button(icon("fit"), () => this.fit(), iconButtonAttributes("Fit the picture", "0")),
  );
  private svg = document.createElementNS("http://www.w3.org/2000/svg", "svg");
  private picture?: SvgPicture;
  private view = { zoom: 1, x: 0, y: 0 };

  constructor(label: string, onResize = () => {}) {
    const hint = "Drag it, or move it with Shift and the arrow keys.";
    this.element = h(
      "div",
      { class: "canvas", tabindex: "0", role: "img", "aria-label": label, title: hint },
      this.svg,
    );
    this.svg.setAttribute("class", "picture");
    this.svg.setAttribute("font-size", "16");
    this.listen();
    new ResizeObserver(() => {
      this.layOut();
      if (this.element.clientWidth > 0) onResize();
    }).observe(this.element);
  }

  /** What a picture is to be laid out for. */
  availableSize() {
    const side = (pixels: number) => Math.max(MIN_SIDE, (pixels - MARGIN) / magnification());
    return { width: side(this.element.clientWidth), height: side(this.element.clientHeight) };
  }

  show(picture: SvgPicture | undefined) {
    const isNew = picture?.markup !== this.picture?.markup;
    // This is the core's own SVG, in which it has escaped the user's text.
    if (isNew) this.svg.innerHTML = picture?.markup ?? "";
    this.picture = picture;
    this.layOut();
    if (isNew && this.view.zoom !== 1) this.followCurrentFrame();
  }

  /** Moves a zoomed picture as little as brings that frame into the pane. */
  private followCurrentFrame() {
    const frame = this.svg.querySelector(".current")?.getBoundingClientRect();
    const pane = this.element.getBoundingClientRect();
    const shift = (before: number, after: number) => Math.max(before + MARGIN, Math.min(0, after - MARGIN));
    if (frame)
      this.moveBy(
        shift(pane.left - frame.left, pane.right - frame.right),
        shift(pane.top - frame.top, pane.bottom - frame.bottom),
      );
  }

  fit() {
    this.view = { zoom: 1, x: 0, y: 0 };
    this.layOut();
  }

  private layOut() {
    const { width, height } = this.picture ?? { width: 1, height: 1 };
    const [available, { zoom, x, y }] = [this.availableSize(), this.view];
    const fitting = Math.min(MAX_SCALE, available.width / width, available.height / height);
    const current = this.svg.querySelector<SVGGraphicsElement>(".current");
    const scale = zoom * magnification() * (current ? Math.max(MIN_SCALE, fitting) : fitting);
    this.svg.setAttribute("viewBox", `0 0 ${width} ${height}`);
    const { clientWidth, clientHeight } = this.element;
    const size = { width: width * scale, height: height * scale };
    for (const [side, pixels] of Object.entries(size)) this.svg.style.setProperty(side, `${pixels}px`);
    const shift = current && zoom === 1 ? this.shiftShowing(current) : { x: 0, y: 0 };
    this.svg.style.left = `${(clientWidth - size.width) / 2 + shift.x + x}px`;
    this.svg.style.top = `${MARGIN / 2 + shift.y + y}px`;
    this.element.classList.toggle("zoomed", size.width > clientWidth || size.height > clientHeight);
  }

  /** What brings a part to the middle of the pane, as far as the picture reaches past the pane's edges. */
  private shiftShowing(part: Element) {
    const [whole, box] = [this.svg.getBoundingClientRect(), part.getBoundingClientRect()];
    const { clientWidth, clientHeight } = this.element;
    const [wide, high] = [
      Math.max(0, whole.width - clientWidth) / 2,
      Math.max(0, whole.height + MARGIN - clientHeight),
    ];
    const clamp = (pixels: number, least: number, most: number) => Math.min(Math.max(pixels, least), most);
    return {
      x: clamp(whole.left + whole.width / 2 - box.left - box.width / 2, -wide, wide),
      y: clamp(clientHeight / 2 - (box.top - whole.top + box.height / 2), -high, 0),
    };
  }

  /** The middle of the pane stays where it is. */
  private zoomBy(wanted: number) {
    const { zoom, x, y } = this.view;
    const factor = Math.min(Math.max(zoom * wanted, 0.5), 40) / zoom;
    const middle = this.element.clientHeight / 2;
    this.view = { zoom: zoom * factor, x: x * factor, y: middle + (y - middle) * factor };
    this.layOut();
  }

  private moveBy(right: number, down: number) {
    this.view.x += right;
    this.view.y += down;
    this.layOut();
  }

  private listen() {
    const pane = this.element;
    let lastPointer: PointerEvent | undefined;
    pane.onpointerdown = (event) => {
      lastPointer = event;
      pane.setPointerCapture(event.pointerId);
    };
    pane.onpointermove = (event) => {
      if (lastPointer?.pointerId !== event.pointerId || !pane.hasPointerCapture(event.pointerId)) return;
      // A finger on a picture that fits is there to scroll the page.
      if (event.pointerType !== "touch" || pane.classList.contains("zoomed")) {
        this.moveBy(event.clientX - lastPointer.clientX, event.clientY - lastPointer.clientY);
      }
      lastPointer = event;
    };
    pane.ondblclick = () => this.fit();
    const onWheel = (event: WheelEvent) => {
      if (!event.ctrlKey) return;
      event.preventDefault();
      this.zoomBy(Math.exp(-event.deltaY / 300));
    };
    pane.addEventListener("wheel", onWheel, { passive: false });
    pane.onkeydown = (event) => {
      const pan = event.shiftKey ? PAN_KEYS[event.key] : undefined;
      if (event.ctrlKey || event.metaKey) return;
      if (pan) this.moveBy(...pan);
      else if (event.key === "+" || event.key === "=") this.zoomBy(ZOOM_STEP);
      else if (event.key === "-") this.zoomBy(1 / ZOOM_STEP);
      else if (event.key === "0") this.fit();
      else return;
      event.preventDefault();
    };
  }
}
