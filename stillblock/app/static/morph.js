// Makes a region like new HTML in place, so that focus, scrolling and a drag in hand all survive.

const copyAttributes = (old, fresh) => {
  for (const { name } of [...old.attributes]) if (!fresh.hasAttribute(name)) old.removeAttribute(name);
  for (const { name, value } of fresh.attributes) if (old.getAttribute(name) !== value) old.setAttribute(name, value);
};

function updateControl(old, fresh, busy) {
  const { value, checked } = fresh;
  const typed = old.value;
  copyAttributes(old, fresh);
  if (old.tagName === "SELECT") updateChildren(old, fresh, busy);
  // A control marked data-local holds a choice that the server knows nothing of.
  if (old.type === "file" || "local" in old.dataset) return;
  if (busy(old)) {
    if (old.value !== typed) old.value = typed;
  } else if (old.type === "checkbox") old.checked = checked;
  else if (old.value !== value) old.value = value;
}

function update(old, fresh, busy) {
  if (old.nodeType !== Node.ELEMENT_NODE) {
    if (old.nodeValue !== fresh.nodeValue) old.nodeValue = fresh.nodeValue;
  } else if (old.matches("input, select, textarea")) updateControl(old, fresh, busy);
  // What is inside a chart belongs to plotly.
  else if (!(old.matches(".chart") && fresh.matches(".chart"))) {
    copyAttributes(old, fresh);
    updateChildren(old, fresh, busy);
  }
}

const matchKey = (node) => `${node.nodeName} ${node.id ?? ""} ${node.classList?.contains("chart") ?? ""}`;

function updateChildren(parent, fresh, busy) {
  const spare = new Map();
  for (const node of parent.childNodes) {
    if (!spare.has(matchKey(node))) spare.set(matchKey(node), []);
    spare.get(matchKey(node)).push(node);
  }
  const pairs = [...fresh.childNodes].map((node) => [spare.get(matchKey(node))?.shift(), node]);
  for (const node of [...spare.values()].flat()) node.remove();
  // Text moves round the elements, since an element that is moved loses the focus.
  for (const [old] of pairs) if (old?.nodeType === Node.TEXT_NODE && pairs.length > 1) old.remove();
  let next = parent.firstChild;
  for (const [old, node] of pairs) {
    if (old) update(old, node, busy);
    if (old && old === next) next = next.nextSibling;
    else parent.insertBefore(old ?? node, next);
  }
}

// A control that is `busy` keeps what the user has put in it.
export function morph(region, html, busy) {
  const fresh = document.createElement("template");
  fresh.innerHTML = html;
  updateChildren(region, fresh.content, busy);
}
