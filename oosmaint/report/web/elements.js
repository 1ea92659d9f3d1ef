// Making elements and text. Strings only ever become text nodes, so a user's names cannot become markup.

function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

// Made once, since a heat map formats a number for every cell.
const BRIEF = new Intl.NumberFormat("en-US", { maximumSignificantDigits: 6 });
const FIXED = [];

function fixed(value, decimals) {
  FIXED[decimals] ??= new Intl.NumberFormat("en-US", { minimumFractionDigits: decimals, maximumFractionDigits: decimals });
  return FIXED[decimals].format(value);
}
