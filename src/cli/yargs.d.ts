// yargs has these methods, but its published types lack them.
import 'yargs';

declare module 'yargs' {
  interface Argv<T> {
    usageConfiguration(configuration: { 'hide-types': boolean }): Argv<T>;
    getInternalMethods(): { getUsageInstance(): { cacheHelpMessage(): void } };
  }
}
