// A Prettier plugin. It fills the lines of a long import, which would otherwise put a screen of names ahead of the code.
import { doc } from 'prettier';
import { printers as usual } from 'prettier/plugins/estree';

const { fill, group, indent, join, line } = doc.builders;

const isPlainList = ({ type, specifiers, attributes }) =>
  type === 'ImportDeclaration' &&
  !attributes?.length &&
  specifiers.length > 1 &&
  specifiers.every((each) => each.type === 'ImportSpecifier' && !each.comments);

function print(path, options, printChild, ...rest) {
  const { node } = path;
  if (!isPlainList(node)) return usual.estree.print(path, options, printChild, ...rest);
  const names = path.map(({ isLast }) => [printChild(), isLast ? '' : ','], 'specifiers');
  const opening = node.importKind === 'type' ? 'import type {' : 'import {';
  return group([opening, indent([line, fill(join(line, names))]), line, '} from ', printChild('source'), ';']);
}

export const printers = { estree: { ...usual.estree, print } };
