// What axe-core rates as serious or critical in the article, sparing it work that cannot change that.
async () => {
  const isSerious = ({ impact }) => impact === "serious" || impact === "critical";

  // It parses the same few colours again behind each word.
  const { prototype } = axe.commons.color.Color;
  const parse = prototype.parseString;
  const colours = new Map();
  prototype.parseString = function (text) {
    if (!colours.has(text)) {
      const { r, g, b, alpha } = parse.call(this, text);
      colours.set(text, { r, g, b, alpha });
    }
    return Object.assign(this, colours.get(text));
  };

  // It searches for each rule's elements far more slowly than the browser does.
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
