import type { Family } from '../table';

/** The classes are the library's, and have their methods themselves. So no dispatcher ever looks for an instance. */
export const collections: Family = {
  globals: {
    added: { Map: 'KeyedMap', Set: 'KeyedSet' },
    advice: { 'WeakMap WeakSet WeakRef': 'Use a Map or a Set, and delete what is no longer needed.' },
  },
  statics: { Map: { advice: { groupBy: 'Fill the map in a loop.' } } },
  methods: {
    Map: {
      test: 'false',
      sources: /^Map$/,
      native: 'clear delete entries forEach get has keys set values',
    },
    Set: {
      test: 'false',
      sources: /^Set$/,
      native: 'add clear delete entries forEach has keys values',
      advice: {
        'difference intersection isDisjointFrom isSubsetOf isSupersetOf symmetricDifference union':
          'Spread the set into an array, and use filter or every.',
      },
    },
  },
};
