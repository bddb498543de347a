// All of the system that the engine gets: a clock. It has no files, no environment and no arguments.

export interface Clock {
  /** In milliseconds. */
  now(): number;
  sleep(milliseconds: number): void;
}

const errno = { success: 0, badDescriptor: 8, notSupported: 52 };
const nanosecondsPerMillisecond = 1e6;

export function wasiImports(
  module: WebAssembly.Module,
  memory: () => DataView,
  clock: Clock,
): WebAssembly.ModuleImports {
  const reportNone = (count: number, size: number) => {
    memory().setUint32(count, 0, true);
    memory().setUint32(size, 0, true);
    return errno.success;
  };
  const imports: WebAssembly.ModuleImports = {
    args_sizes_get: reportNone,
    environ_sizes_get: reportNone,
    fd_prestat_get: () => errno.badDescriptor,
    clock_time_get(_clock: number, _precision: bigint, result: number) {
      memory().setBigUint64(result, BigInt(Math.round(clock.now() * nanosecondsPerMillisecond)), true);
      return errno.success;
    },
    // Without descriptors, the one thing to wait for is a span of time. The offsets are those of WASI's structures.
    poll_oneoff(subscription: number, event: number, _count: number, eventCount: number) {
      const view = memory();
      clock.sleep(Number(view.getBigUint64(subscription + 24, true)) / nanosecondsPerMillisecond);
      view.setBigUint64(event, view.getBigUint64(subscription, true), true);
      view.setUint32(event + 8, 0, true);
      view.setUint32(eventCount, 1, true);
      return errno.success;
    },
    proc_exit(status: number) {
      throw new Error(`it left with status ${status}`);
    },
  };
  for (const { name } of WebAssembly.Module.imports(module)) imports[name] ??= () => errno.notSupported;
  return imports;
}
