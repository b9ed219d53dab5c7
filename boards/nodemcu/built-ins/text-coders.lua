-- TextEncoder and TextDecoder.
local platform = require("platform")
local M = {}

M.__TextEncoder_new = platform.newObject
M.__TextDecoder_new0 = platform.newObject

function M.__TextEncoder_encode(_, text)
  local bytes = {}
  for at = 1, #(text or "") do bytes[at] = text:byte(at) end
  return platform.typedArray(1, bytes)
end

function M.__TextDecoder_decode1(_, source)
  if getmetatable(source) == platform.BUFFER then source = platform.windowOn(source) end
  local bytes = {}
  for at = 1, source.byteLength do bytes[at] = string.char(source.buffer[source.byteOffset + at] or 0) end
  return table.concat(bytes)
end

return M
