-- SPIFFS keeps only four files open, so each is closed at once.
local platform = require("platform")
local M = {}

local LONGEST_RECORD = 4096

function M.readBlob(name, at, length)
  local handle = platform.openFile(name, "r")
  if not handle then return nil end
  local bytes = handle:seek("set", at) and handle:read(length)
  handle:close()
  return bytes
end

function M.appendBlob(name, at, bytes)
  local handle = platform.openFile(name, at == 0 and "w" or "a")
  local isWritten = handle and handle:write(bytes)
  if handle then handle:close() end
  if not isWritten then error("cannot write " .. name .. "; the flash may be full", 0) end
end

function M.readFile(name)
  return M.readBlob(name, 0, LONGEST_RECORD)
end

function M.writeFile(name, contents)
  M.appendBlob(name, 0, contents)
end

function M.eraseFile(name)
  if file.exists(name) then file.remove(name) end
end

M.eraseBlob = M.eraseFile

function M.fileNames(pattern)
  local names = {}
  for name in pairs(file.list()) do
    if platform.matches(name, pattern) then names[#names + 1] = name end
  end
  return names
end

-- SPIFFS needs about a tenth for its own records.
function M.freeStorage()
  return math.floor(file.fsinfo() * 0.9)
end

return M
