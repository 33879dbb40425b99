import type { Code } from '#dictionary';
import type { Field, Kind } from './model.js';
import { SQL_TYPES, fits, fold, inSql, operandSql, readOperand } from './operands.js';
import type { Operand } from './operands.js';

export interface CodeNode {
  /** Its text, for a heading that is not of the field's type. */
  key: Operand;
  code: Code;
  parent?: CodeNode;
  children: CodeNode[];
}

/** A list of codes as a field of one kind reads it. */
export class Coding {
  readonly nodes = new Map<Operand, CodeNode>();
  readonly isTree: boolean;
  private readonly folded = new Map<string, CodeNode[]>();
  private labels?: Map<string, Operand[]>;

  constructor(codes: Code[], kind: Kind) {
    const keyOf = (text: string): Operand => readOperand(kind, text) ?? text;
    for (const code of codes) {
      const key = keyOf(code.value);
      if (!this.nodes.has(key)) this.nodes.set(key, { key, code, children: [] });
    }
    for (const node of this.nodes.values()) {
      if (node.code.parent !== undefined) node.parent = this.nodes.get(keyOf(node.code.parent));
      node.parent?.children.push(node);
      if (typeof node.key !== 'string') continue;
      this.folded.set(fold(node.key), [...(this.folded.get(fold(node.key)) ?? []), node]);
    }
    this.isTree = [...this.nodes.values()].some(({ parent }) => parent);
  }

  find(key: Operand, anyCase: boolean): CodeNode[] {
    if (anyCase && typeof key === 'string') return this.folded.get(fold(key)) ?? [];
    const node = this.nodes.get(key);
    return node ? [node] : [];
  }

  /** The codes with this label, in any letter case. Text that is a code itself is no label. */
  labelled(text: string): Operand[] {
    if (this.folded.has(fold(text))) return [];
    if (!this.labels) {
      this.labels = new Map();
      for (const { key, code } of this.nodes.values()) {
        const label = fold(code.label ?? '');
        if (label && !this.labels.get(label)?.push(key)) this.labels.set(label, [key]);
      }
    }
    return this.labels.get(fold(text)) ?? [];
  }

  withDescendants(keys: Operand[], anyCase: boolean): Operand[] {
    const reached = new Set(keys.flatMap((key) => this.find(key, anyCase)));
    for (const node of reached) for (const child of node.children) reached.add(child);
    return [...keys, ...[...reached].map(({ key }) => key)];
  }

  withAncestors(key: Operand): Operand[] {
    const keys = new Set([key]);
    for (let up = this.nodes.get(key)?.parent; up && !keys.has(up.key); up = up.parent)
      keys.add(up.key);
    return [...keys];
  }
}

const codings = new WeakMap<Code[], Partial<Record<Kind, Coding>>>();

export function codingOf({ codes, kind }: Field): Coding | undefined {
  if (!codes?.length) return undefined;
  const byKind = codings.get(codes) ?? {};
  codings.set(codes, byKind);
  return (byKind[kind] ??= new Coding(codes, kind));
}

/** Whether a stored value is a special one. Nothing for a field that has none. */
export function sparseSql(field: Field, value: string): string | undefined {
  const coding = field.property?.sparse ? codingOf(field) : undefined;
  if (!coding) return undefined;
  const keys = [...coding.nodes.keys()].filter((key) => fits(field.kind, key));
  return inSql(operandSql(field.kind, value), keys, SQL_TYPES[field.kind]);
}
