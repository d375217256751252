// A tour as the build hands it to the page.

export interface Tour {
  title: string;
  steps: { prose: string; phrase: string }[];
  /** The sample files that its phrases name. */
  files: Record<string, string>;
}
