import type { RegexNode, Repeat } from "../../datatypes/regex/ast";
import type { XPathRegex } from "../../datatypes/regex/xpath-regex";
import type { Run } from "../model/context";
import { checkLength } from "../model/items";

/** The start and end of each group, by its number; -1 for a group that took no part. */
export type Spans = readonly number[];

/** Does one thing at the machine's position, and returns the instruction to go on with, or `FAIL`. */
type Instruction = (machine: Machine) => number;

const FAIL = -1;
const MATCH = 0;
const UNSET = -1;

class Machine {
  position = 0;
  readonly registers: number[];
  /** Pairs: an instruction and the position at which to try it, or `~register` and the value to put back. */
  readonly trail: number[] = [];

  constructor(
    readonly text: string,
    registerCount: number,
  ) {
    this.registers = new Array<number>(registerCount).fill(UNSET);
  }

  set(register: number, value: number): void {
    this.trail.push(~register, this.registers[register]);
    this.registers[register] = value;
  }

  choose(first: number, second: number): number {
    checkLength(this.trail.push(second, this.position));
    return first;
  }

  backtrack(): number {
    const { trail } = this;
    while (trail.length > 0) {
      const value = trail.pop()!;
      const target = trail.pop()!;
      if (target >= 0) {
        this.position = value;
        return target;
      }
      this.registers[~target] = value;
    }
    return FAIL;
  }
}

/** Matches just as `RegExp` does (ECMA-262 §22.2.2), more slowly, but so that a checkpoint can stop it. */
export class Backtracker {
  private readonly program: Instruction[] = [() => MATCH];
  private readonly entry: number;
  private registerCount: number;
  /** Groups are numbered from the left, and the program is built from the right. */
  private nextGroup: number;

  constructor(private readonly regex: XPathRegex) {
    this.nextGroup = regex.groupCount;
    this.registerCount = 2 * (regex.groupCount + 1);
    this.entry = this.compile(regex.root, MATCH);
  }

  find(text: string, from: number, run: Run): Spans | undefined {
    const machine = new Machine(text, this.registerCount);
    for (let start = from; start <= text.length; start += (text.codePointAt(start) ?? 0) > 0xffff ? 2 : 1) {
      machine.position = start;
      let next = this.entry;
      while (next > MATCH) {
        run.tick();
        next = this.program[next](machine);
        if (next === FAIL) next = machine.backtrack();
      }
      if (next === MATCH)
        return [start, machine.position, ...machine.registers.slice(2, 2 * (this.regex.groupCount + 1))];
    }
    return undefined;
  }

  private add(instruction: Instruction): number {
    return this.program.push(instruction) - 1;
  }

  /** Returns the instruction that matches `node` and then goes on with `next`. */
  private compile(node: RegexNode, next: number): number {
    switch (node.kind) {
      case "sequence":
        return node.items.reduceRight((rest, item) => this.compile(item, rest), next);
      case "choice":
        return node.items
          .toReversed()
          .map((item) => this.compile(item, next))
          .reduce((later, earlier) => this.add((machine) => machine.choose(earlier, later)));
      case "capture":
        return this.compileCapture(node.body, next);
      case "repeat":
        return this.compileRepeat(node, next);
      case "back-reference":
        return this.add((machine) => {
          const [start, end] = machine.registers.slice(2 * node.group);
          const literal = Array.from(
            machine.text.slice(start, end),
            (each) => `\\u{${each.codePointAt(0)!.toString(16)}}`,
          );
          return advance(machine, this.sticky(literal.join("")), next);
        });
      default: {
        const pattern = this.sticky(this.regex.sourceOf(node));
        return this.add((machine) => advance(machine, pattern, next));
      }
    }
  }

  private sticky(source: string): RegExp {
    return new RegExp(source, `${this.regex.regexp.flags}y`);
  }

  private compileCapture(body: RegexNode, next: number): number {
    const opened = this.registerCount++;
    const close = this.add((machine) => {
      machine.set(2 * group, machine.registers[opened]);
      machine.set(2 * group + 1, machine.position);
      return next;
    });
    const inner = this.compile(body, close);
    const group = this.nextGroup--;
    return this.add((machine) => {
      machine.set(opened, machine.position);
      return inner;
    });
  }

  private compileRepeat({ body, min, max, reluctant }: Repeat, next: number): number {
    const count = this.registerCount++;
    const began = this.registerCount++;
    const decide = this.add((machine) => {
      const done = machine.registers[count];
      if (done < min || done >= max) return done < min ? begin : next;
      return reluctant ? machine.choose(next, begin) : machine.choose(begin, next);
    });
    const finish = this.add((machine) => {
      const done = machine.registers[count];
      if (done >= min && machine.position === machine.registers[began]) return FAIL;
      machine.set(count, done + 1);
      return decide;
    });
    const lastGroup = this.nextGroup;
    const inner = this.compile(body, finish);
    const firstGroup = this.nextGroup + 1;
    const begin: number = this.add((machine) => {
      machine.set(began, machine.position);
      for (let register = 2 * firstGroup; register < 2 * (lastGroup + 1); register++) machine.set(register, UNSET);
      return inner;
    });
    return this.add((machine) => {
      machine.set(count, 0);
      return decide;
    });
  }
}

function advance(machine: Machine, pattern: RegExp, next: number): number {
  pattern.lastIndex = machine.position;
  if (!pattern.test(machine.text)) return FAIL;
  machine.position = pattern.lastIndex;
  return next;
}
