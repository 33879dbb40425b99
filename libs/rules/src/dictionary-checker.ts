import { codeIndexes, own } from '#dictionary';
import type { CodeIndex, Dictionary } from '#dictionary';
import type { RuleSetup } from './record-rules.js';
import { TypeChecker } from './type-checker.js';

/** A dictionary made ready for checking. Each type is compiled when it is first met. */
export class DictionaryChecker {
  private readonly checkers = new Map<string, TypeChecker>();
  private readonly indexes: (list: string) => CodeIndex;

  /** Reading keys needs no `setup`. */
  constructor(
    readonly dictionary: Dictionary,
    private readonly setup: RuleSetup = { namedRules: {}, options: [] },
  ) {
    this.indexes = codeIndexes(dictionary.code_lists);
  }

  forType(name: string): TypeChecker | undefined {
    let checker = this.checkers.get(name);
    if (!checker) {
      const type = own(this.dictionary.types, name);
      if (!type) return undefined;
      checker = new TypeChecker(type, this.indexes, this.setup);
      this.checkers.set(name, checker);
    }
    return checker;
  }
}
