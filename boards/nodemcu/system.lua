local M = {}

-- As StationEvent in firmware/formats/radio.ts.
M.JOINED = 0
local WRONG_PASSWORD = 1
local NOT_FOUND = 2
local DISCONNECTED = 3

-- Both chips give the same codes for the end of an association.
function M.stationEventFor(reason)
  if reason == 2 or reason == 15 or reason == 202 or reason == 204 then return WRONG_PASSWORD end
  return reason == 201 and NOT_FOUND or DISCONNECTED
end

function M.needModule(module, name, purpose)
  return module or error(purpose .. " needs NodeMCU's " .. name .. " module, which this firmware was built without", 0)
end

function M.memoryUse()
  collectgarbage()
  local used = math.floor(collectgarbage("count") * 1024)
  return { used = used, total = used + node.heap() }
end

function M.resetCode()
  return (select(2, node.bootreason()))
end

-- Both chips' own watchdogs are always on, and end Lua that never returns. An ESP8266 has a further one, for timers.
function M.startWatchdog(seconds)
  return function()
    if tmr.softwd then tmr.softwd(seconds) end
  end
end

-- Never called, since these boards have no HAS_CIPHERS.
M.nativeSha256 = false

function M.log(line)
  print(line)
end

return M
