import type { Family } from '../../built-ins/table';

export const objects: Family = {
  globals: { native: 'Boolean Function Map Object Proxy Reflect Set Symbol WeakMap WeakSet' },
  statics: {
    Object: {
      native: `create defineProperties defineProperty entries freeze fromEntries getOwnPropertyDescriptor
        getOwnPropertyDescriptors getOwnPropertyNames getOwnPropertySymbols getPrototypeOf is isExtensible isFrozen isSealed
        keys preventExtensions seal setPrototypeOf values`,
      mended: { assign: 'assignAll' },
      added: { groupBy: 'groupsInObject', hasOwn: 'ownsKey' },
    },
    Map: { added: { groupBy: 'groupsInMap' } },
    Symbol: {
      native: `asyncIterator for hasInstance isConcatSpreadable iterator keyFor match matchAll replace search species split
        toPrimitive toStringTag unscopables`,
    },
  },
  methods: {
    Map: { test: 'self instanceof Map', native: 'clear delete entries forEach get has keys set values' },
    Set: { test: 'self instanceof Set', native: 'add clear delete entries forEach has keys values' },
  },
};
