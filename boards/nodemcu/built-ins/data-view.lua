-- DataView.
local platform = require("platform")
local M = {}

M.__DataView_new = platform.windowOn

local function startIn(view, at, kind)
  at = platform.wholeOr(at, 0)
  return at >= 0 and at + platform.itemSize(kind) <= view.byteLength and view.byteOffset + at or platform.outOfRange()
end

function M.readView(view, at, kind, isLittle)
  return platform.readItem(view.buffer, startIn(view, at, kind), kind, isLittle)
end

function M.writeView(kind, view, at, value, isLittle)
  platform.writeItem(view.buffer, startIn(view, at, kind), kind, value, isLittle)
end

function M.__DataView_getUint8(view, at) return M.readView(view, at, 1) end
function M.__DataView_getInt8(view, at) return M.readView(view, at, -1) end
function M.__DataView_getUint16(view, at, isLittle) return M.readView(view, at, 2, isLittle) end
function M.__DataView_getInt16(view, at, isLittle) return M.readView(view, at, -2, isLittle) end
function M.__DataView_getInt32(view, at, isLittle) return M.readView(view, at, -4, isLittle) end
function M.__DataView_setUint8(...) M.writeView(1, ...) end
function M.__DataView_setUint16(...) M.writeView(2, ...) end
function M.__DataView_setUint32(...) M.writeView(4, ...) end
M.__DataView_setInt8 = M.__DataView_setUint8
M.__DataView_setInt16 = M.__DataView_setUint16
M.__DataView_setInt32 = M.__DataView_setUint32

return M
