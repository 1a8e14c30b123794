// What axe-core rates as serious or critical in the article. The site has a hundred thousand
// elements in a few hundred settings, so axe is shown one of each, until it has passed.
(() => {
  const STYLES = `color visibility font-weight text-decoration-line text-shadow
    -webkit-text-fill-color -webkit-text-stroke`.split(/\s+/);
  const BACKDROP = ["background-color", "background-image", "opacity", "mix-blend-mode", "z-index"];
  const NO_BACKDROP = "rgba(0, 0, 0, 0),none,1,normal,auto";
  const WRAPPER = /^(article|section|div|span|p|em|strong)$/;
  const isMaths = (x) => x instanceof MathMLElement || x.localName.startsWith("mjx-");
  const READ_IN_MATHS = /^(role|tabindex|aria-.*)$/;
  // No rule reads these attributes, and for the next it matters only whether they hold anything.
  const UNREAD = /^(id|class|style|translate|data-.*|width|height|min|max|step|viewBox|points|[cd]?[xy][12]?|d|r)$/;
  const FREE_TEXT = /^(href|src|alt|title|value|name|aria-(label|valuetext))$/;
  const POINTS_AT_IDS = /^(for|headers|aria-(labelledby|describedby|controls|owns))$/;
  const isSerious = ({ impact }) => impact === "serious" || impact === "critical";
  const hasWords = (text) => /\S/.test(text ?? "");

  function hasOwnWords(element) {
    let node = element.firstChild;
    while (node && !(node.nodeType === Node.TEXT_NODE && /[\p{L}\p{N}]/u.test(node.data))) node = node.nextSibling;
    return Boolean(node);
  }

  const digests = new Map();
  function digest(text) {
    if (digests.has(text)) return digests.get(text);
    let [a, b] = [0x811c9dc5, 0];
    for (let i = 0; i < text.length; i++) {
      a = Math.imul(a ^ text.charCodeAt(i), 16777619);
      b = (Math.imul(b, 31) + a) | 0;
    }
    return digests.set(text, `${a}/${b}`).get(text);
  }

  const withId = (id) => [...document.querySelectorAll(`[id="${id}"]`)];

  function attribute(name, value) {
    const targets = (id) => withId(id).map((x) => hasWords(x.textContent));
    if (POINTS_AT_IDS.test(name)) return [name, value.split(/\s+/).map(targets)];
    return [name, FREE_TEXT.test(name) ? hasWords(value) : value];
  }

  const boxOf = (element) => element.getBoundingClientRect().toJSON(); // whose sides are quicker to read

  // An element's own markup and styles, and what it passes down. A plain wrapper passes on nothing
  // but the styles that its contents inherit, which their own looks hold.
  const looks = new Map([[null, { own: "", passedDown: "" }]]);
  const floating = [];
  function look(element) {
    if (!looks.has(element)) {
      const style = getComputedStyle(element);
      const backdrop = BACKDROP.map((name) => style.getPropertyValue(name)).join();
      const isPainted = backdrop !== NO_BACKDROP;
      if (isPainted && style.position !== "static") floating.push({ layer: element, box: boxOf(element) });
      const isRead = (name) => (isMaths(element) ? READ_IN_MATHS.test(name) : !UNREAD.test(name));
      const markup = element.getAttributeNames().filter(isRead).map((name) => attribute(name, element.getAttribute(name))).join();
      const isPlain = (isMaths(element) || WRAPPER.test(element.localName)) && !markup;
      const above = look(element.parentElement).passedDown;
      const here = `${above};${isPlain ? "" : element.localName};${markup};${backdrop}`;
      const pixels = parseFloat(style.fontSize);
      const size = [18, 19, 24].map((large) => pixels < large); // where less contrast will do
      const own = digest(`${here};${size};${STYLES.map((name) => style.getPropertyValue(name))}`);
      looks.set(element, { own, isPlain, mayScroll: /auto|scroll/.test(style.overflow), passedDown: isPlain && !isPainted ? above : digest(here) });
    }
    return looks.get(element);
  }

  // With what lies over or under it, and what it holds: words, other elements or more than fits.
  function setting(element) {
    const { own, isPlain, mayScroll } = look(element);
    const overflows = (x) => x.scrollWidth > x.clientWidth + 13 || x.scrollHeight > x.clientHeight + 13; // axe's allowance
    const [scrolls, isWorded] = [mayScroll && overflows(element), hasOwnWords(element)];
    if (isPlain && !scrolls && !isWorded && !element.shadowRoot) return "";
    const box = boxOf(element);
    const meets = ({ box: x }) => x.left < box.right && box.left < x.right && x.top < box.bottom && box.top < x.bottom;
    const distinct = (items) => [...new Set(items)].sort();
    const facts = [
      distinct(floating.filter(meets).map(({ layer }) => look(layer).own)),
      isPlain || isMaths(element) || distinct([...element.children].map((x) => [x.localName, x.role, hasWords(x.textContent)].join())),
      element.localName === "a" && [getComputedStyle(element).display, look(element.parentElement).own, hasOwnWords(element.parentElement)],
      scrolls && [!element.querySelector("a[href], button, input, textarea, select, summary, [tabindex]")],
      isWorded,
      Math.min(element.textContent.trim().length, 2), // axe cannot be sure of one letter's contrast
      element.checkVisibility() && box.width * box.height > 0,
      element.labels?.length,
      (element.shadowRoot || element.contentWindow) && Math.random(), // which cannot be seen into
    ];
    return digest(`${own};${facts.join(";")}`);
  }

  // In one block of code or one formula, tokens with the same markup are alike.
  function withoutRepeatedTokens(elements) {
    const seen = new Map();
    return elements.filter((element) => {
      const block = element.parentElement.closest("pre, mjx-container, .hazen-coloured");
      if (!block || element.childElementCount) return true;
      const tokens = seen.get(block) ?? seen.set(block, new Set()).get(block);
      const markup = element.outerHTML.replace(/>.*/s, /[\p{L}\p{N}]/u.test(element.textContent));
      return !tokens.has(markup) && tokens.add(markup);
    });
  }

  // Return the settings that have not passed before, and keep an element of each for the audit.
  function survey(passed) {
    const [known, fresh] = [new Set(["", ...passed]), new Map()];
    const elements = withoutRepeatedTokens([...document.querySelectorAll("article, article *")]);
    elements.forEach(look);
    for (const element of elements) {
      const key = setting(element);
      if (!known.has(key)) fresh.set(element, key);
      known.add(key);
    }
    window.toAudit = new Set(fresh.keys());
    window.layers = floating.map(({ layer }) => layer);
    return [...fresh.values()];
  }

  // axe first indexes the whole page, which takes far longer than a few elements do. So it is shown
  // only those, what they hold or point to, what is around them and what may lie under them.
  async function withTheRestHidden(run) {
    const shown = new Set([...toAudit].map((x) => (x.localName === "a" ? x.parentElement : x)));
    for (const x of shown) {
      const ids = [...x.attributes].filter(({ name }) => POINTS_AT_IDS.test(name)).flatMap(({ value }) => value.split(/\s+/));
      for (const other of [...x.children, ...(x.labels ?? []), ...ids.flatMap(withId)]) shown.add(other);
    }
    const around = new Set();
    for (let x of [...shown, ...layers]) for (; x && !around.has(x); x = x.parentElement) around.add(x);
    const isShown = (node) => !(node instanceof Element) || shown.has(node) || around.has(node);
    for (const x of around) Object.defineProperty(x, "childNodes", { value: [...x.childNodes].filter(isShown), configurable: true });
    document.createTreeWalker = (root, kinds) =>
      Document.prototype.createTreeWalker.call(document, root, kinds, (x) => NodeFilter[isShown(x) ? "FILTER_ACCEPT" : "FILTER_REJECT"]);
    try {
      return await run();
    } finally {
      delete document.createTreeWalker;
      for (const x of around) delete x.childNodes;
    }
  }

  async function audit() {
    const rules = {};
    for (const rule of axe._audit.rules) {
      const matches = (rule.ownMatches ??= rule.matches);
      rule.matches = (element, ...rest) => toAudit.has(element) && matches.call(rule, element, ...rest);
      // axe searches for each rule's elements far more slowly than the browser does.
      const isWanted = [...toAudit].some((x) => x.shadowRoot || x.contentWindow || x.matches(rule.selector));
      if (!isWanted || (rule.impact && !isSerious(rule))) rules[rule.id] = { enabled: false };
    }
    const options = { rules, resultTypes: ["violations"], preload: false };
    const { violations } = await withTheRestHidden(() => axe.run("article", options));
    return violations.flatMap(({ id, nodes }) =>
      nodes.filter(isSerious).map((x) => `axe ${id}: ${x.html.slice(0, 120)} ${x.failureSummary.slice(0, 250)}`),
    );
  }

  return { survey, audit };
})();
