// Lists the mutants of a source file: small bugs, to be planted one at a time. Strings and patterns are never changed.
import { parseAst } from 'vitest/node';

const OPERATORS = {
  '<': ['<=', '>='],
  '<=': ['<', '>'],
  '>': ['>=', '<='],
  '>=': ['>', '<'],
  '===': ['!=='],
  '!==': ['==='],
  '+': ['-'],
  '-': ['+'],
  '*': ['/'],
  '/': ['*'],
};
const OPPOSITES = { some: 'every', every: 'some', findLast: 'find', min: 'max', max: 'min' };
/** These methods take an array and return one, so a mutant can leave the call out. */
const SKIPPABLE = ['filter', 'slice', 'sort', 'toSorted', 'reverse', 'toReversed'];
const LONGEST_QUOTE = 60;

/** The ways to mutate one node, each as `[description, replacement]`. `text` gives the source of any node or range. */
function changesTo(node, parent, text) {
  const quote = (part) => text(part).replace(/\s+/g, ' ').slice(0, LONGEST_QUOTE).trim();
  const forceCondition = (rewrite) => [true, false].map((value) => [`${quote(node.test)} => ${value}`, rewrite(value)]);
  const withReplaced = (part, replacement) =>
    text({ start: node.start, end: part.start }) + replacement + text({ start: part.end, end: node.end });
  switch (node.type) {
    case 'BinaryExpression':
      return (OPERATORS[node.operator] ?? []).map((operator) => [
        `${quote(node)} => ${operator}`,
        `((${text(node.left)}) ${operator} (${text(node.right)}))`,
      ]);
    case 'LogicalExpression':
      return [
        [`without ${node.operator} ${quote(node.right)}`, `(${text(node.left)})`],
        [`without ${quote(node.left)} ${node.operator}`, `(${text(node.right)})`],
      ];
    case 'UnaryExpression':
      return ['!', '-'].includes(node.operator)
        ? [[`${quote(node)} => no ${node.operator}`, `(${text(node.argument)})`]]
        : [];
    case 'IfStatement':
    case 'ConditionalExpression':
      return forceCondition((value) => withReplaced(node.test, value));
    case 'Literal': {
      const { value } = node;
      if (typeof value === 'boolean') return [[`${quote(parent)} => ${!value}`, `${!value}`]];
      if (typeof value !== 'number') return [];
      const other = value === 0 ? 1 : 2 * value;
      return [[`${quote(parent)} => ${other} for ${value}`, `${other}`]];
    }
    case 'ExpressionStatement':
    case 'ThrowStatement':
      return [[`without ${quote(node)}`, ';']];
    case 'ArrayExpression':
      return node.elements
        .filter((element) => element?.type === 'SpreadElement' && node.elements.length > 1)
        .map((spread) => [`without ${quote(spread)}`, withReplaced(spread, '...[]')]);
    case 'CallExpression': {
      const { object, property } = node.callee;
      const call = property && quote({ start: property.start, end: node.end });
      if (SKIPPABLE.includes(property?.name)) return [[`without .${call}`, `[...${text(object)}]`]];
      const opposite = property && Object.hasOwn(OPPOSITES, property.name) && OPPOSITES[property.name];
      return opposite ? [[`${call} => ${opposite}`, withReplaced(property, opposite)]] : [];
    }
    default:
      return [];
  }
}

/** The name of a node that is a function, a method, a top-level constant, or an object with a `name`, such as a rule. */
function nameOf(node, scope) {
  if (node.type === 'FunctionDeclaration' || (node.type === 'VariableDeclarator' && !scope)) return node.id.name;
  if (node.type === 'MethodDefinition') return node.key.name;
  return node.properties?.find(({ key }) => key?.name === 'name')?.value.value;
}

const isFunction = ({ type }) => /^(Function(Declaration|Expression)|ArrowFunctionExpression)$/.test(type);
const isType = ({ type }) => ['TSTypeAnnotation', 'TSTypeAliasDeclaration', 'TSLiteralType'].includes(type);

/** Calls `visit(node, ancestors)` for every node of a file that is not part of a type. The parent is the last ancestor. */
function walk(source, file, visit) {
  function descend(node, ancestors) {
    if (isType(node)) return;
    visit(node, ancestors);
    for (const child of Object.values(node).flat()) if (child?.type) descend(child, [...ancestors, node]);
  }
  descend(parseAst(source, { lang: file.endsWith('.tsx') ? 'tsx' : 'ts' }), []);
}

/** The offset just inside the opening brace of each function's body. */
export function functionStarts(source, file) {
  const offsets = [];
  walk(source, file, (node) => {
    if (isFunction(node) && node.body?.type === 'BlockStatement') offsets.push(node.body.start + 1);
  });
  return offsets;
}

/**
 * Every mutant of a file: `replacement` takes the place of the text of `node`. A mutant's `key` has no line number, so
 * that it stays the same when the rest of the file is edited.
 */
export function mutantsOf(source, file) {
  const text = ({ start, end }) => source.slice(start, end);
  const mutants = [];
  const keyCounts = new Map();
  walk(source, file, (node, ancestors) => {
    const parent = ancestors.at(-1);
    for (const [change, replacement] of changesTo(node, parent, text)) {
      const scope = [...ancestors, node].reduce((outer, inner) => nameOf(inner, outer) ?? outer, undefined);
      const key = `${scope ?? 'module'}: ${change}`;
      const count = (keyCounts.get(key) ?? 0) + 1;
      keyCounts.set(key, count);
      mutants.push({
        key: count > 1 ? `${key} #${count}` : key,
        line: source.slice(0, node.start).split('\n').length,
        node,
        parent,
        replacement,
        runsOnImport: !ancestors.some(isFunction),
      });
    }
  });
  return mutants;
}
