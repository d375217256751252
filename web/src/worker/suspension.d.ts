// JavaScript Promise Integration, which TypeScript's own declarations lack.
declare namespace WebAssembly {
  const Suspending: new (call: (...parameters: never[]) => unknown) => ImportValue;
  function promising<Parameters extends unknown[]>(
    call: (...parameters: Parameters) => void,
  ): (...parameters: Parameters) => Promise<void>;
}
