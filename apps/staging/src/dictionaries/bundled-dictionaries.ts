import { Injectable } from '@nestjs/common';
import type { OnModuleInit } from '@nestjs/common';
import { isDeepStrictEqual } from 'node:util';
import { biobankDictionary, biobankRules } from '#biobank';
import { invalidInput } from '#contracts';
import { parseDictionary } from '#dictionary';
import type { Dictionary } from '#dictionary';
import { GENOMICS, compileGenomics } from '#gdc';
import { DictionaryRegistry } from './dictionary-registry.js';

// Through JSON, as every other dictionary comes.
const BUNDLED = [biobankDictionary].map((each) =>
  parseDictionary(JSON.parse(JSON.stringify(each))),
);
const RULE_NAMES = Object.keys(biobankRules);

@Injectable()
export class BundledDictionaries implements OnModuleInit {
  constructor(private readonly registry: DictionaryRegistry) {}

  async onModuleInit(): Promise<void> {
    for (const dictionary of BUNDLED)
      await this.registry.registerIfNewer(dictionary, () => ({ dictionary }));
    await this.registry.registerIfNewer(GENOMICS, compileGenomics);
  }
}

/** Built-in code relies on the shape of its model, so a dictionary may extend it but not alter it. */
export function checkUseOfBuiltIns({ model, types }: Dictionary): void {
  const refuse = (at: string, message: string): never => {
    throw invalidInput('invalid_dictionary', [{ at, message }]);
  };
  for (const [name, { rules = [] }] of Object.entries(types)) {
    const unknown = rules.find((rule) => rule.rule === 'named' && !RULE_NAMES.includes(rule.name));
    if (unknown) refuse(`types.${name}.rules`, `The named rules are ${RULE_NAMES.join(', ')}.`);
  }
  if (!model) return;
  const bundled =
    BUNDLED.find((each) => each.model === model) ?? refuse('model', `There is no model ${model}.`);
  for (const [name, { key, properties }] of Object.entries(bundled.types)) {
    const kept = Object.entries(properties).every(([property, definition]) =>
      isDeepStrictEqual(types[name]?.properties[property], definition),
    );
    if (!kept || !isDeepStrictEqual(types[name]?.key, key)) {
      refuse(`types.${name}`, `It must keep the key and the properties of the model ${model}.`);
    }
  }
}
