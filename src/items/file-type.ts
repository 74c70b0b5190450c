/** A file type is what a player must know to open a file: a framing by itself, or a container. */
export interface FileType<Id extends string = string> {
  /** Reports and options use this word. */
  id: Id;
  /** People use this name. */
  name: string;
  /** A file that we write gets this extension. */
  extension: string;
  /** Players expect the type under these extensions. */
  playsAs: readonly string[];
}
