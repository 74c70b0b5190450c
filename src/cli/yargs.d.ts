// Methods that yargs has, and that its published types lack.
import 'yargs';

declare module 'yargs' {
  interface Argv<T> {
    usageConfiguration(configuration: { 'hide-types': boolean }): Argv<T>;
    getInternalMethods(): { getUsageInstance(): { cacheHelpMessage(): void } };
  }
}
