-- The running program's side of init.lua, which leaves pinroute_boot for it.
local platform = require("platform")
local M = {}

function M.programSlot()
  return pinroute_boot.slot
end

function M.programId()
  return pinroute_boot.name
end

function M.isOnTrial()
  return pinroute_boot.trial ~= nil
end

function M.endTrial()
  pinroute_boot.trial:unregister()
  pinroute_boot.trial = nil
  if tmr.softwd then tmr.softwd(-1) end
end

-- Room is made by erasing every program but the running one and the new one.
function M.spareFile(part)
  if not part then return "pinroute." .. 1 - pinroute_boot.slot end
  local name = part:match("^(pr%x%x%x%x%x%x%x%x_)[%w.]+$")
  if not name or name == pinroute_boot.name or #part > 31 then return nil end
  for old in pairs(file.list()) do
    local owner = old:match("^pr%x%x%x%x%x%x%x%x_")
    if owner and owner ~= name and owner ~= pinroute_boot.name then file.remove(old) end
  end
  return part
end

function M.writeProgram(name, at, bytes, size)
  platform.appendBlob(name, at, bytes)
  if at + #bytes == size and name:find("_img$") then platform.checkImage(name, size) end
end

function M.fileChecksum(name)
  local at = 0
  return platform.checksumOfPieces(function()
    local piece = platform.readBlob(name, at, 512)
    at = at + 512
    if tmr.wdclr then tmr.wdclr() end
    return piece
  end)
end

function M.restart()
  node.restart()
end

return M
