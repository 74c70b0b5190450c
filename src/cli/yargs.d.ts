// yargs has these methods, but its published types lack them.
import 'yargs';

declare module 'yargs' {
  interface Argv<T> {
    usageConfiguration(configuration: { 'hide-types': boolean }): Argv<T>;
    getOptions(): { key: Record<string, boolean>; alias: Record<string, string[]>; boolean: string[] };
    getGroups(): Record<string, string[]>;
    getInternalMethods(): { getUsageInstance(): { cacheHelpMessage(): void } };
  }
}
