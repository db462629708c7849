// The notices above a session. Each topic shows one at most. Their words are <template>s in sessions/_bench.html.

export class Notices {
  constructor(element) {
    Object.assign(this, { element, box: element.querySelector("[data-notices]"), shown: new Map() });
  }

  // `text` goes into the notice's [data-text]. `action` is what its button does.
  show(topic, name, text = "", action = undefined) {
    const earlier = this.shown.get(topic);
    if (earlier?.name === name && earlier.text === text) return;
    this.clear(topic);
    const notice = this.element.querySelector(`template[data-notice=${name}]`).content.firstElementChild.cloneNode(true);
    notice.querySelector("[data-text]")?.append(text);
    notice.querySelector("button")?.addEventListener("click", () => {
      this.clear(topic);
      action?.();
    });
    this.box.append(notice);
    this.shown.set(topic, { name, text, notice });
  }

  clear(topic) {
    this.shown.get(topic)?.notice.remove();
    this.shown.delete(topic);
  }
}
