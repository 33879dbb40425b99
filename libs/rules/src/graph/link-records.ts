import { LEFT_OUT } from '#contracts';
import type { Properties, RecordReference } from '#contracts';
import { allowsOneChild, allowsOneParent, foldCase } from '#dictionary';
import { error, warning } from './draft.js';
import type { Reference } from './draft.js';
import type { Entry, Setting } from './entry.js';
import { parentsBy } from './graph-reader.js';
import type { Edge } from './graph-reader.js';
import { describeKey, isOtherProject } from './identify.js';
import type { Named } from './identify.js';
import { brokenLinkRules } from './link-rules.js';
import type { RecordIndex } from './record-index.js';
import type { CaseFinder } from './sample-cases.js';
import { keyText } from './unique-keys.js';

const MOST_FAULTS_PER_LINK = 20;

/** Finds the parents that the entries name, among stored records and anywhere in the transaction. */
export class Linker {
  /** New edges to parents that may have only one child. */
  private readonly soleEdges: { edge: Edge; entry: Entry }[] = [];

  constructor(
    private readonly stored: RecordIndex,
    private readonly named: Named,
    private readonly setting: Setting,
  ) {}

  /** Adds the draft's parents to those in `record`, and checks the rules on the child's side. */
  link(entry: Entry, record: Properties, findCase?: CaseFinder): void {
    const { draft, definition, faults } = entry;
    for (const name in draft.links) {
      const references = draft.links[name];
      const parents = references ? this.addParents(entry, name, references, record, findCase) : [];
      if (parents.length > 0) record[name] = parents.map((id) => ({ id }));
      else delete record[name];
    }
    // Without the stored record, a patch cannot tell which links it has.
    if (!entry.before && this.setting.request.intent === 'patch') return;
    const failed = (link: string): boolean =>
      Object.hasOwn(draft.links, link) &&
      faults.some(({ field, severity }) => field === link && severity === 'error');
    faults.push(...brokenLinkRules(definition!, (link) => !!record[link] || failed(link)));
  }

  /** Call once every entry is linked. Stored edges count, unless this transaction removes them. */
  async checkOnlyChildren(): Promise<void> {
    if (this.soleEdges.length === 0) return;
    const stored = await this.setting.reader.onlyChildren(this.soleEdges.map(({ edge }) => edge));
    const taken = new Set<string>();
    for (const [index, { edge, entry }] of this.soleEdges.entries()) {
      const { child, link, parent } = edge;
      const sibling = stored[index];
      const rewritten = this.named.byId.get(sibling ?? '')?.after;
      const keeps = sibling && (!rewritten || parentsBy(rewritten, link).includes(parent.id));
      const slot = `${parent.id} ${child.type} ${link}`;
      if (keeps || taken.has(slot)) {
        const other = keeps
          ? `it has ${sibling}`
          : 'an earlier one of this transaction links to it';
        const message = `A ${parent.type} can have only one ${child.type}, and ${other}.`;
        entry.faults.push(error('multiplicity', link, message));
      }
      taken.add(slot);
    }
  }

  private addParents(
    entry: Entry,
    name: string,
    given: Reference[],
    record: Properties,
    findCase?: CaseFinder,
  ): string[] {
    const link = entry.definition!.links![name]!;
    const kept = parentsBy(record, name);
    const parents = new Set(kept);
    let reported = 0;
    const references = given.some(({ parts }) => parts)
      ? given.flatMap((each) => this.wholeOrParts(each, link.target))
      : given;
    for (const reference of references) {
      const found =
        reference.sample && findCase
          ? findCase(reference.sample)
          : this.find(reference, link.target);
      const parent =
        typeof found !== 'string' && found.id === entry.id ? 'It names the record itself.' : found;
      if (typeof parent === 'string') {
        if (reported++ < MOST_FAULTS_PER_LINK)
          entry.faults.push(
            reference.optional
              ? warning(LEFT_OUT, name, `${parent} The link is left out.`)
              : error('invalid_link', name, parent),
          );
      } else if (!parents.has(parent.id)) {
        parents.add(parent.id);
        const child = { id: entry.id!, type: entry.draft.type };
        if (allowsOneChild(link))
          this.soleEdges.push({ edge: { child, link: name, parent }, entry });
      }
    }
    if (allowsOneParent(link) && parents.size > 1) {
      const reason =
        kept.length > 0
          ? `It has ${kept[0]}, and an update only adds links`
          : `${parents.size} are named`;
      entry.faults.push(
        error('multiplicity', name, `${name} can hold only one ${link.target}. ${reason}.`),
      );
    }
    return [...parents];
  }

  private wholeOrParts(reference: Reference, target: string): Reference[] {
    const { parts } = reference;
    return parts && typeof this.find(reference, target) === 'string' ? parts : [reference];
  }

  /** The parent, or why there is none. Another project's record reads as one that does not exist. */
  private find({ id, keys = [], projectId }: Reference, target: string): RecordReference | string {
    if (isOtherProject(projectId, this.setting)) return 'A link cannot lead to another project.';
    let parent: RecordReference | undefined;
    for (const key of id ? [undefined, ...keys] : keys) {
      const found = key
        ? (this.byKey(keyText(this.setting.dictionary, target, key)) ??
          this.projectNamed(target, key))
        : this.byId(id!);
      if (found?.type !== target) {
        const described = describeKey(key ?? { id });
        return found
          ? `${described} belongs to a ${found.type}, and this link needs a ${target}.`
          : `No ${target} with ${described} is in this project or this transaction.`;
      }
      if (parent && parent.id !== found.id)
        return `Its id and its keys name more than one ${target}.`;
      parent = found;
    }
    return parent ?? 'It names no parent.';
  }

  /** Paths name a project in any letter case, so links may too. */
  private projectNamed(target: string, { code }: Properties): RecordReference | undefined {
    return this.setting.roots.find(
      ({ type, properties }) =>
        type === target &&
        typeof code === 'string' &&
        foldCase(code) === foldCase(String(properties.code)),
    );
  }

  private byId(id: string): RecordReference | undefined {
    return this.stored.byId.get(id) ?? referenceTo(this.named.byId.get(id));
  }

  private byKey(text: string): RecordReference | undefined {
    return this.stored.byKey.get(text) ?? referenceTo(this.named.byKey.get(text));
  }
}

function referenceTo(entry: Entry | undefined): RecordReference | undefined {
  return entry && { id: entry.id!, type: entry.draft.type };
}
