-- SPIFFS, which the ESP8266 opens through file, and the ESP32 through io.
local MOST_OPEN = 4
local files, openCount = {}, 0
SIM.files = files

function SIM.on.file(name, bytes)
  files[name] = (files[name] or "") .. bytes
end

local Handle = {}
Handle.__index = Handle

function Handle:read(count)
  SIM.check(self.name, "open a file first")
  local bytes = files[self.name]:sub(self.at + 1, self.at + SIM.integer(count))
  self.at = self.at + #bytes
  return bytes ~= "" and bytes or nil
end

function Handle:seek(_, at)
  if SIM.integer(at) > #files[self.name] then return nil end
  self.at = at
  return at
end

function Handle:write(bytes)
  SIM.check(self.name, "open a file first")
  if self.mode == "r" or #bytes > file.fsinfo() then return nil end
  SIM.emit("write", self.name, #files[self.name], bytes)
  files[self.name] = files[self.name] .. bytes
  return true
end

function Handle:close()
  if self.name then openCount = openCount - 1 end
  self.name = nil
end

function SIM.openFile(name, mode)
  SIM.check(#name <= 31 and not name:find("%z"), "filename invalid")
  mode = mode or "r"
  if openCount == MOST_OPEN or (mode == "r" and not files[name]) then return nil end
  if mode == "w" or not files[name] then
    files[name] = ""
    SIM.emit("write", name, 0, "")
  end
  openCount = openCount + 1
  return setmetatable({ name = name, mode = mode, at = 0 }, Handle)
end

file = {}

function file.exists(name)
  return files[name] ~= nil
end

function file.remove(name)
  files[name] = nil
  SIM.emit("erase", name)
end

function file.format()
  for name in pairs(files) do file.remove(name) end
end

function file.rename(old, new)
  if files[new] or not files[old] then return false end
  files[new] = files[old]
  SIM.emit("write", new, 0, files[new])
  file.remove(old)
  return true
end

function file.list()
  local sizes = {}
  for name, bytes in pairs(files) do sizes[name] = #bytes end
  return sizes
end

function file.fsinfo()
  local used = 0
  for _, bytes in pairs(files) do used = used + #bytes end
  return SIM.storageBytes - used, used, SIM.storageBytes
end
