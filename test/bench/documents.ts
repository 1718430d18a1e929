/** The benchmark's documents. They are the same on every run, and are kept in .cache/bench. */
import { appendFileSync, copyFileSync, existsSync, mkdirSync, renameSync, writeFileSync } from "node:fs";
import path from "node:path";

export const FOLDER = path.join(__dirname, "../../.cache/bench");
export const SCHEMA = path.join(FOLDER, "orders.xsd");
export const NAMESPACE = "urn:example:orders";

export const QUERIES = {
  count: "count(//line)",
  lookup: "count(//order[@id = 'o777'])",
  filter: "count(//line[price > 400]/product)",
  last: "count(//order/line[last()])",
  sibling: "count(//order/following-sibling::order[1])",
  distinct: "count(distinct-values(//line/@sku))",
  sum: "round(sum(//line/(quantity * price)))",
  join: "count(//order[@customer = /orders/customer[city = 'Lima']/@id])",
};

class Dice {
  private state = 20_240_229;

  /** From `low` to `high`, by xorshift. */
  between(low: number, high: number): number {
    this.state ^= this.state << 13;
    this.state ^= this.state >>> 17;
    this.state ^= this.state << 5;
    return low + ((this.state >>> 0) % (high - low + 1));
  }

  oneOf(choices: string): string {
    const all = choices.split("|");
    return all[this.between(0, all.length - 1)];
  }

  several(low: number, high: number, make: () => string, separator = ""): string {
    return Array.from({ length: this.between(low, high) }, make).join(separator);
  }
}

interface Shape {
  readonly head: string;
  /** Records follow each other until the file has its size. */
  record(index: number): string;
  readonly tail: string;
}

function orders(dice: Dice, megabytes: number): Shape {
  const customers = Math.ceil(200 * megabytes);
  const hint = `xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:schemaLocation="${NAMESPACE} orders.xsd"`;
  const line = () => `
    <line sku="${dice.oneOf("BRS|IRN|WOD")}-${dice.between(1000, 9999)}">
      <product>${dice.oneOf("Spanner|Pots &amp; pans|Latch|Crème jug|Chain, 2 m|Kettle|Pine stool")}</product>
      <quantity>${dice.between(1, 20)}</quantity>
      <price>${(dice.between(0, 49_999) / 100).toFixed(2)}</price>
    </line>`;
  const placed = () => new Date(Date.UTC(2025, 0, 1, 0, dice.between(0, 525_000))).toISOString().replace(".000", "");
  const order = (id: number) => `
  <order id="o${id}" customer="c${dice.between(0, customers - 1)}" status="${dice.oneOf("open|shipped|shipped|cancelled")}">
    <placed>${placed()}</placed>${dice.several(1, 4, line)}${dice.between(1, 5) === 1 ? "\n    <note>Ring the <em>upper</em> bell twice.</note>" : ""}
  </order>`;
  const customer = (id: number) => `
  <customer id="c${id}">
    <name>Customer ${id}</name>
    <city>${dice.oneOf("Lima|Malmö|Porto|Łódź|Accra|Kobe|Montréal|Riga")}</city>
  </customer>`;
  return {
    head: `<?xml version="1.0" encoding="UTF-8"?>\n<orders xmlns="${NAMESPACE}" ${hint}>`,
    record: (index) => (index < customers ? customer(index) : order(index - customers)),
    tail: "\n</orders>\n",
  };
}

function altered(shape: Shape, alter: (record: string) => string): Shape {
  return { ...shape, record: (index) => alter(shape.record(index)) };
}

function prose(dice: Dice, words: string): Shape {
  const phrase = () => dice.several(8, 40, () => dice.oneOf(words), " ");
  const inline = () =>
    dice.oneOf(`<hi rend="italic">${dice.oneOf(words)}</hi>|<lb/>|<name>${dice.oneOf(words)}</name>`);
  const paragraph = () => `\n      <p>${dice.several(2, 6, () => `${phrase()} ${inline()}`, ", ")}.</p>`;
  return {
    head: '<TEI xmlns="http://www.tei-c.org/ns/1.0">\n  <text>',
    record: (index) => `\n    <div n="${index}">${dice.several(3, 12, paragraph)}\n    </div>`,
    tail: "\n  </text>\n</TEI>\n",
  };
}

const SHAPES = {
  orders,
  "one line": (dice: Dice, megabytes: number) => altered(orders(dice, megabytes), (text) => text.replace(/\n */g, "")),
  /** About one line in fifty has a wrong quantity. */
  errors: (dice: Dice, megabytes: number) =>
    altered(orders(dice, megabytes), (text) => (dice.between(1, 20) > 1 ? text : text.replace("<quantity>", "$&-"))),
  prose: (dice: Dice) => prose(dice, "the|of|and|a|river|morning|nevertheless|she|answered|with|lantern|“quite”|house"),
  "non-Latin": (dice: Dice) => prose(dice, "река|утром|ποταμός|και|山の上|図書館|نهر|नदी|강가에서|🙂"),
  attributes: (dice: Dice): Shape => ({
    head: "<readings>",
    record: () =>
      `\n  <r${Array.from({ length: 24 }, (_, at) => ` field${at}="${dice.between(0, 99_999)}"`).join("")}/>`,
    tail: "\n</readings>\n",
  }),
  "one text": (dice: Dice): Shape => ({
    head: "<scan>\n  <data>",
    record: () => `${Buffer.from(Array.from({ length: 57 }, () => dice.between(0, 255))).toString("base64")}\n`,
    tail: "</data>\n</scan>\n",
  }),
};

export type ShapeName = keyof typeof SHAPES;

/** The path of a document of about this size. */
export function document(megabytes: number, name: ShapeName = "orders"): string {
  const file = path.join(FOLDER, `${name.replace(" ", "-")}-${megabytes}.xml`);
  mkdirSync(FOLDER, { recursive: true });
  copyFileSync(path.join(__dirname, "orders.xsd"), SCHEMA);
  if (existsSync(file)) return file;
  const { head, record, tail } = SHAPES[name](new Dice(), megabytes);
  const partial = `${file}.part`;
  writeFileSync(partial, head);
  for (let index = 0, left = megabytes * 1e6; left > 0;) {
    let batch = "";
    while (batch.length < Math.min(left, 1e5)) batch += record(index++);
    appendFileSync(partial, batch);
    left -= Buffer.byteLength(batch);
  }
  appendFileSync(partial, tail);
  renameSync(partial, file);
  return file;
}
