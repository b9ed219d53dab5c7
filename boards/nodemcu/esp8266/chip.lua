-- Lua 5.1, with doubles and the bit module. A word is signed.
local platform = require("platform")
local M = {}

M.SHORTEST_TIMER_MS = 1

-- init.lua has told the collector to.
function M.keepHeapFree() end

function M.stopAlarm(alarm)
  alarm:unregister()
end

function M.add(a, b)
  return (a + b + 2147483648) % 4294967296 - 2147483648
end

M.xor = bit.bxor
M.both = bit.band

function M.shiftLeft(word, count)
  return M.add(bit.lshift(word, count), 0)
end

function M.shiftRight(word, count)
  return count == 0 and word or bit.band(bit.arshift(word, count), bit.arshift(2147483647, count - 1))
end

function M.openFile(name, mode)
  return file.open(name, mode)
end

-- A gzipped file ends with its unpacked length, which for an image is its code and a bit for each word of that.
function M.checkImage(name, size)
  local low, middle, high = platform.readBlob(name, math.max(0, size - 4), 4):byte(1, 3)
  local needed = math.floor((low + (middle or 0) * 256 + (high or 0) * 65536) * 8 / 33) * 4
  local room = node.LFS and node.getpartitiontable().lfs_size or 0
  if needed <= room then return end
  local problem = "the program needs %d KB of LFS, and the board has %d KB; pinroute flash tells how to make room"
  -- As reject does in firmware/http/exchange.ts.
  error({ _status = 507, _problem = problem:format(math.ceil(needed / 1024), room / 1024) })
end

function M.uptimeSeconds()
  return tmr.time()
end

function M.milliseconds()
  return tmr.now() / 1000
end

return M
