-- The ESP8266's own modules. It has pwm as well, which the stock firmware lacks.
local radio = SIM.radio
local GPIO_BY_INDEX = { [0] = 16, 5, 4, 0, 2, 14, 12, 13, 15, 3, 1, 9, 10 }
local ANALOG_PIN = 17

local function pinAt(index)
  SIM.check(GPIO_BY_INDEX[index], "Invalid pin")
  return GPIO_BY_INDEX[index]
end

gpio = { INPUT = 0, OUTPUT = 1, INT = 2, FLOAT = 0, PULLUP = 1 }

function gpio.mode(index, mode, pull)
  SIM.check(mode ~= gpio.INT or index > 0, "Invalid pin")
  SIM.setMode(pinAt(index), mode == gpio.OUTPUT and "output" or pull == gpio.PULLUP and "input_pullup" or "input")
end

-- It makes the pin an output too.
function gpio.write(index, level)
  SIM.check(level == 0 or level == 1, "wrong level type")
  SIM.latch(pinAt(index), level)
  SIM.setMode(pinAt(index), "output")
end

function gpio.read(index)
  return SIM.level(pinAt(index)) > 0 and 1 or 0
end

function gpio.trig(index, _, callback)
  SIM.check(index > 0, "Invalid interrupt pin")
  SIM.watch(pinAt(index), callback)
end

pwm = { start = function() end }
local hertzOfAll

function pwm.setduty(index, duty)
  SIM.check(index > 0 and duty >= 0 and duty <= 1023, "wrong arg range")
  SIM.emit("pwm", pinAt(index), duty / 1023, hertzOfAll)
end

function pwm.setup(index, hertz, duty)
  SIM.check(hertz > 0 and hertz <= 1000, "wrong arg range")
  hertzOfAll = hertz
  pwm.setduty(index, duty)
end

adc = {}

function adc.read()
  SIM.emit("analog", ANALOG_PIN)
  return math.floor(SIM.level(ANALOG_PIN) * 1024)
end

file.open = SIM.openFile
node.egc = { ON_MEM_LIMIT = 2, setmode = function() end }

local FIRMWARE_END = 0x70000
local lfsBytes, filesAddress, filesBytes

function SIM.on.partitions(...)
  lfsBytes, filesAddress, filesBytes = tonumber((...)), tonumber((select(2, ...))), tonumber((select(3, ...)))
end

function node.getpartitiontable()
  return { lfs_addr = lfsBytes > 0 and FIRMWARE_END or 0, lfs_size = lfsBytes, spiffs_addr = filesAddress, spiffs_size = filesBytes }
end

function node.setpartitiontable(given)
  local lfs, address, bytes = given.lfs_size or lfsBytes, given.spiffs_addr or filesAddress, given.spiffs_size or filesBytes
  local isAligned = lfs % 4096 + address % 4096 + bytes % 4096 == 0
  SIM.check(isAligned and FIRMWARE_END + lfs <= address and address + bytes <= 0x3fd000, "Partition value out of range")
  if address ~= filesAddress then file.format() end
  SIM.emit("partitions", lfs, address, bytes)
  SIM.emit("restart")
end

local reload = node.LFS.reload

-- The gzipped file's last word is the length of the code, and of a flag for each word of it.
function node.LFS.reload(name)
  if lfsBytes == 0 then return "No LFS partition allocated" end
  local length = 0
  for at = 1, SIM.files[name] and 4 or 0 do length = length * 256 + SIM.files[name]:byte(-at) end
  if length > lfsBytes + lfsBytes / 32 then return "LFS Image too big for configured LFS region" end
  return reload(name)
end

function tmr.now()
  return SIM.now * 1000 % 2147483648
end

function tmr.time()
  return math.floor(SIM.now / 1000)
end

wifi.WPA2_PSK, wifi.STA_GOTIP, wifi.setmode = 3, 5, radio.setMode
wifi.eventmon = { STA_CONNECTED = "associated", STA_GOT_IP = "address", STA_DISCONNECTED = "left" }

-- The SDK starts the radio as its own settings say: at first as an open access point, and with any network that an
-- earlier program has saved.
function SIM.startRadio()
  local ssid, password = (SIM.files["saved network"] or ""):match("^(.*)\n(.*)$")
  radio.setMode(ssid and wifi.STATIONAP or wifi.SOFTAP, false)
  SIM.endOfTurn()
  if ssid then wifi.sta.config({ ssid = ssid, pwd = password, save = false }) end
end

function wifi.eventmon.register(event, callback)
  radio.handlers[event] = function(detail) callback({ IP = detail, reason = tonumber(detail or "") }) end
end

function wifi.sta.config(config)
  SIM.check(config.save == false, "the model refuses to wear the flash")
  radio.configureStation(config)
  if config.auto ~= false then wifi.sta.connect() end
end

function wifi.sta.status()
  return SIM.isLinked and wifi.STA_GOTIP or 0
end

function wifi.sta.getap(_, done)
  radio.scan(function(networks)
    local list = {}
    for at, network in ipairs(networks) do
      list[("02:00:00:00:00:%02x"):format(at)] = ("%s,%d,%d,6"):format(network.ssid, network.rssi, network.auth)
    end
    done(list)
  end)
end

-- Without auth, the network is open whatever its password.
function wifi.ap.config(config)
  SIM.check(config.save == false, "the model refuses to wear the flash")
  radio.configureAccessPoint(config, config.auth == nil)
end

function wifi.ap.setip() end

-- Lua from npm lacks this module, which NodeMCU's VM has.
if not bit then
  local function signed(word) return (word + 2147483648) % 4294967296 - 2147483648 end
  local function bitwise(wanted)
    return function(a, b)
      local result = 0
      for place = 0, 31 do
        if a == 0 and b == 0 then break end
        if a % 2 + b % 2 == wanted then result = result + 2 ^ place end
        a, b = math.floor(a / 2), math.floor(b / 2)
      end
      return signed(result)
    end
  end
  bit = { band = bitwise(2), bxor = bitwise(1) }
  function bit.lshift(word, count) return signed(word % 2 ^ (32 - count) * 2 ^ count) end
  function bit.arshift(word, count) return math.floor(signed(word) / 2 ^ count) end
end
