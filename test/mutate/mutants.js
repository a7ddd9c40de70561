// The small faults that can be planted in a source file, one at a time. Wording is left alone.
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
/** Methods that give a list from a list, so that the call can be left out. */
const SKIPPABLE = ['filter', 'slice', 'sort', 'toSorted', 'reverse', 'toReversed'];
const LONGEST_QUOTE = 60;

/** Each is what is done in words, and the text that takes the node's place. */
function changesTo(node, parent, text) {
  const quote = (part) => text(part).replace(/\s+/g, ' ').slice(0, LONGEST_QUOTE).trim();
  const forced = (rewrite) => [true, false].map((value) => [`${quote(node.test)} => ${value}`, rewrite(value)]);
  const around = (part, instead) =>
    text({ start: node.start, end: part.start }) + instead + text({ start: part.end, end: node.end });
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
      return forced((value) => around(node.test, value));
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
        .filter(({ type }) => type === 'SpreadElement' && node.elements.length > 1)
        .map((spread) => [`without ${quote(spread)}`, around(spread, '...[]')]);
    case 'CallExpression': {
      const { object, property } = node.callee;
      const call = property && quote({ start: property.start, end: node.end });
      if (SKIPPABLE.includes(property?.name)) return [[`without .${call}`, `[...${text(object)}]`]];
      const opposite = property && Object.hasOwn(OPPOSITES, property.name) && OPPOSITES[property.name];
      return opposite ? [[`${call} => ${opposite}`, around(property, opposite)]] : [];
    }
    default:
      return [];
  }
}

/** The name of a function, a method, a constant of the module, or a rule in a table. */
function nameOf(node, scope) {
  if (node.type === 'FunctionDeclaration' || (node.type === 'VariableDeclarator' && !scope)) return node.id.name;
  if (node.type === 'MethodDefinition') return node.key.name;
  return node.properties?.find(({ key }) => key?.name === 'name')?.value.value;
}

/** A mutant's `key` has no line number, so that it outlasts edits to the rest of the file. */
export function mutantsOf(source) {
  const text = ({ start, end }) => source.slice(start, end);
  const [mutants, seen] = [[], new Map()];
  function visit(node, parent, outer) {
    if (node.type === 'TSTypeAnnotation' || node.type === 'TSTypeAliasDeclaration') return;
    const scope = nameOf(node, outer) ?? outer;
    for (const [change, instead] of changesTo(node, parent, text)) {
      const key = `${scope ?? 'module'}: ${change}`;
      seen.set(key, (seen.get(key) ?? 0) + 1);
      mutants.push({
        key: seen.get(key) > 1 ? `${key} #${seen.get(key)}` : key,
        line: source.slice(0, node.start).split('\n').length,
        mutated: source.slice(0, node.start) + instead + source.slice(node.end),
      });
    }
    for (const child of Object.values(node).flat()) if (child?.type) visit(child, node, scope);
  }
  visit(parseAst(source, { lang: 'ts' }));
  return mutants;
}
