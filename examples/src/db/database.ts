export interface Writer {
  insert(table: string, row: object): Promise<void>;
  update(table: string, id: number, changes: object): Promise<void>;
}

export interface Database {
  find<Row>(table: string, id: number): Promise<Row | undefined>;
  /** All of the writes happen, or none (ADR-015). */
  inTransaction(work: (writer: Writer) => Promise<void>): Promise<void>;
}
