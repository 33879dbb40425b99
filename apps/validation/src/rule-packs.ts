import { biobankDictionary, biobankRules } from '#biobank';
import type { NamedRule } from '#rules';

/** Every function that a dictionary may name as a rule. */
export const NAMED_RULES: Record<string, NamedRule> = { ...biobankRules };

/** Every option that a site may turn on. */
export const RULE_OPTIONS: string[] = Object.keys(biobankDictionary.options ?? {});
