// What axe-core rates as serious or critical in the article, sparing it work that cannot change that.
async () => {
  const isSerious = ({ impact }) => impact === "serious" || impact === "critical";

  // Contrast follows from these styles, of a word and of all that is around or behind it. A page
  // has hundreds of words in a few dozen such settings, and a setting need pass only once.
  const STYLES = `color background-color background-image opacity mix-blend-mode display position
    z-index font-size font-weight text-shadow -webkit-text-fill-color -webkit-text-stroke`.split(/\s+/);
  const [looks, numbers, passed] = [new Map([[null, 0]]), new Map(), new Set()];
  function look(element) {
    if (!looks.has(element)) {
      const style = getComputedStyle(element);
      const text = [look(element.parentElement), element.tagName, ...STYLES.map((x) => style.getPropertyValue(x))].join(";");
      if (!numbers.has(text)) numbers.set(text, numbers.size + 1);
      looks.set(element, numbers.get(text));
    }
    return looks.get(element);
  }
  const contrast = axe._audit.checks["color-contrast"];
  const { evaluate } = contrast;
  contrast.evaluate = function (element, ...rest) {
    const layers = axe.commons.dom.getTextElementStack(element).map((line) => line.map(look));
    const setting = JSON.stringify([look(element), layers]);
    const result = passed.has(setting) || evaluate.call(this, element, ...rest);
    if (result) passed.add(setting);
    return result;
  };

  // axe searches for each rule's elements far more slowly than the browser does.
  const isOpaque = [...document.querySelectorAll("article *")].some((x) => x.shadowRoot || x.contentWindow);
  const isIdle = (rule) =>
    (rule.impact && !isSerious(rule)) ||
    !(isOpaque || document.querySelector(`:is(article, article *):is(${rule.selector})`));
  const rules = Object.fromEntries(axe._audit.rules.filter(isIdle).map(({ id }) => [id, { enabled: false }]));
  const options = { rules, resultTypes: ["violations"], preload: false };

  const { violations } = await axe.run("article", options);
  return violations.flatMap(({ id, nodes }) =>
    nodes.filter(isSerious).map((x) => `axe ${id}: ${x.html.slice(0, 120)} ${x.failureSummary.slice(0, 250)}`),
  );
};
