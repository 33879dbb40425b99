import { Injectable } from '@nestjs/common';
import { Refusal } from '#contracts';
import type { Properties } from '#contracts';
import { own } from '#dictionary';
import type { Dictionary } from '#dictionary';
import { MANIFEST_COLUMNS, safeFileName, tableLine, textMember } from '#gdc';
import type { ByteRange, StreamedMember } from '#gdc';
import { Database } from '#platform';
import { DictionaryStore } from '../dictionaries/dictionary-store.js';
import { Blobs } from '../files/blobs.js';
import { goodBlobs } from '../files/data-files.js';
import { ANNOTATIONS_HEADER, annotationLines, annotationsOf } from './annotations.js';
import { noSuchFile } from './choose.js';
import type { Candidate, Chosen } from './choose.js';
import { FileFinder, allFound } from './file-finder.js';
import type { Caller, FoundFile } from './file-finder.js';
import { childrenOf } from './holdings.js';

/** What a caller has asked for, and may have. */
export interface Order {
  files: FoundFile[];
  annotations: Chosen<Candidate<Properties>, Properties>[];
}

export function nameOf({ held, version }: FoundFile): string {
  return safeFileName(version.name ?? '', held.id);
}

function memberName(file: FoundFile): string {
  return `${file.held.id}/${nameOf(file)}`;
}

function manifestOf(files: FoundFile[], name: (file: FoundFile) => string): string {
  const rows = files.map((file) => {
    const { id, md5, size } = file.held;
    return [id, name(file), md5, String(size), file.version.state ?? ''];
  });
  return [Object.keys(MANIFEST_COLUMNS), ...rows].map(tableLine).join('');
}

@Injectable()
export class DownloadsService {
  constructor(
    private readonly database: Database,
    private readonly finder: FileFinder,
    private readonly blobs: Blobs,
    private readonly dictionaries: DictionaryStore,
  ) {}

  /** Refuses all of it unless the caller may have every part. */
  async order(caller: Caller, ids: string[], withIndexes: boolean): Promise<Order> {
    const results = await this.finder.files(caller, ids);
    const others = [...results].flatMap(([id, result]) =>
      result instanceof Refusal && result.kind === 'not_found' ? [id] : [],
    );
    const annotations = await this.finder.find<Properties, Candidate<Properties>>(
      caller,
      others,
      annotationsOf,
    );
    for (const id of others) results.delete(id);
    const order = {
      files: allFound(results.values()),
      annotations: allFound(annotations.values()),
    };
    if (withIndexes) {
      const indexes = await this.indexesOf(caller, order.files);
      order.files = [...order.files, ...indexes.filter(({ held }) => !results.has(held.id))];
    }
    await this.finder.requireDownloadable(caller, order.files);
    return order;
  }

  async manifest(caller: Caller, ids: string[], withIndexes: boolean): Promise<string> {
    const results = await this.finder.files(caller, ids);
    const named = allFound(results.values());
    const indexes = withIndexes ? await this.indexesOf(caller, named) : [];
    const files = [...named, ...indexes.filter(({ held }) => !results.has(held.id))];
    await this.finder.noteReads(caller, files);
    return manifestOf(files, nameOf);
  }

  async bytes(
    caller: Caller,
    file: FoundFile,
    range?: ByteRange,
  ): Promise<AsyncIterable<Uint8Array>> {
    await this.noteDownloads(caller, [file], range);
    return this.read(file, range);
  }

  async members(caller: Caller, { files, annotations }: Order): Promise<StreamedMember[]> {
    await this.noteDownloads(caller, files);
    await this.finder.noteReads(caller, annotations);
    const members = [
      textMember('MANIFEST.txt', manifestOf(files, memberName)),
      ...files.map((file) => ({
        name: memberName(file),
        size: file.held.size,
        read: () => this.read(file),
      })),
    ];
    if (annotations.length === 0) return members;
    const dictionaries = await this.dictionariesOf(annotations.map(({ held }) => held));
    const lines = annotations.map(({ held, version }) =>
      annotationLines(held.id, version, dictionaries.get(held.project)!),
    );
    return [...members, textMember('annotations.txt', ANNOTATIONS_HEADER + lines.join(''))];
  }

  private async *read({ held }: FoundFile, range?: ByteRange): AsyncGenerator<Uint8Array> {
    const [blob] = await this.database.inProject(held.project, (tx) => goodBlobs(tx, [held]));
    // A file that is not yet submitted can be deleted or replaced while an archive is on its way.
    if (blob?.md5 !== held.md5) throw noSuchFile(held.id);
    yield* this.blobs.read(blob, range?.start, range?.end);
  }

  private async indexesOf(caller: Caller, files: FoundFile[]): Promise<FoundFile[]> {
    const parents = files.map(({ held }) => held);
    const children = await this.database.acrossProjects((tx) => childrenOf(tx, parents));
    const dictionaries = await this.dictionariesOf(children);
    const indexes = children.filter(
      ({ project, type }) => own(dictionaries.get(project)?.types, type)?.category === 'index_file',
    );
    return this.finder.filesWithin(caller, indexes);
  }

  private async dictionariesOf(records: { project: number }[]): Promise<Map<number, Dictionary>> {
    const dictionaries = new Map<number, Dictionary>();
    for (const project of new Set(records.map((each) => each.project))) {
      const { hash } = await this.dictionaries.ofProject(project);
      dictionaries.set(project, await this.dictionaries.byHash(hash));
    }
    return dictionaries;
  }

  private noteDownloads(caller: Caller, files: FoundFile[], range?: ByteRange): Promise<void> {
    return this.finder.note(
      caller,
      files.map(({ held }) => ({
        action: 'file.downloaded',
        project: held.project,
        details: {
          file: held.id,
          from: range?.start ?? 0,
          bytes: range ? range.end - range.start : held.size,
        },
      })),
    );
  }
}
