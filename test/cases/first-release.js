// The places in the first release's stock programs by which `flash` tells whether they have a name or pins of their own.
const COMMON = `"unknown Host; use the board's address, or " "no such pin; GET /gpio lists them"`;

const EXCERPTS = {
  esp32: {
    name: ['===null?void 0:t.name)??"pinroute"}{if', '{var t;return"garage"}{if'],
    pins: ['var n=t??{led:{pin:2,mode:"output"}};', 'var n=t??{door:{pin:5,mode:"output",inverted:!0}};'],
  },
  'nodemcu-esp32': {
    name: ['local A if "" == "" then', 'local A if "garage" == "" then'],
    pins: [
      'return {["led"]={["pin"]=2,["mode"]="output",["inverted"]=nil}} end',
      'return {["door"]={["pin"]=5,["mode"]="output",["inverted"]=true}} end',
    ],
  },
  'pico-w': {
    name: ['==null?void 0:t.name)!=null?n:"pinroute"}fun', 'function Y(){return"garage"}fun'],
    pins: [
      'const e=t!=null?t:{led:{pin:32,mode:"output"}};',
      'const n=t!=null?t:{door:{pin:5,mode:"output",inverted:!0}};',
    ],
  },
};

/** One line of text. */
export function firstReleaseText(board, { hasName = false, hasPins = false }) {
  const { name, pins } = EXCERPTS[board];
  return [COMMON, name[Number(hasName)], pins[Number(hasPins)]].join(' ');
}
