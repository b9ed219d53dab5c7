-- What the two chips' pins and radios have in common. Pins go by GPIO number here.
local modes, latches, held, watchers = {}, {}, {}, {}

function SIM.level(pin)
  if modes[pin] == "output" then return latches[pin] or 0 end
  return held[pin] or (modes[pin] == "input_pullup" and 1 or 0)
end

function SIM.setMode(pin, mode)
  modes[pin] = mode
  SIM.emit("pinMode", pin, mode)
end

function SIM.latch(pin, level)
  latches[pin] = level
  SIM.emit("latch", pin, level)
end

function SIM.watch(pin, callback)
  watchers[pin] = callback
  SIM.emit("watch", pin)
end

function SIM.on.level(pin, level)
  pin = tonumber(pin)
  local before = SIM.level(pin)
  held[pin] = tonumber(level)
  if SIM.level(pin) ~= before then SIM.callBack(watchers[pin]) end
end

local radio = { mode = 0, handlers = {} }
SIM.radio = radio
wifi = { STATION = 1, SOFTAP = 2, STATIONAP = 3, sta = {}, ap = {} }

-- The access point comes up with whatever settings it has, which at first are an open network's.
local function announceAccessPoint()
  SIM.endOfTurn = nil
  if radio.mode < 2 then return SIM.emit("accessPoint") end
  SIM.emit("accessPoint", radio.ownSsid or "ESP_123456", radio.ownPassword or "")
end

function radio.setMode(mode, saves)
  SIM.check(saves == false, "the model refuses to wear the flash")
  if mode ~= radio.mode then SIM.endOfTurn = announceAccessPoint end
  radio.mode = mode
end

function radio.configureAccessPoint(config, isOpen)
  SIM.check(radio.mode >= 2, "the mode has no access point")
  SIM.check(#config.ssid <= 32 and #config.pwd >= 8 and #config.pwd <= 64, "ssid: length:1-32, pwd: length:8-64")
  radio.ownSsid, radio.ownPassword, SIM.endOfTurn = config.ssid, not isOpen and config.pwd or nil, announceAccessPoint
end

function radio.configureStation(config)
  SIM.check(#config.ssid <= 32 and #(config.pwd or "") <= 64, "ssid: length:0-32, pwd: length:0-64")
  radio.ssid, radio.password = config.ssid, config.pwd or ""
end

function radio.scan(done)
  SIM.check(radio.mode % 2 == 1, "Can't list ap in SOFTAP mode")
  SIM.check(not radio.handlers.scanned, "scan already in progress")
  radio.handlers.scanned = function(...)
    radio.handlers.scanned = nil
    local words, networks = { ... }, {}
    for at = 1, #words, 3 do
      if words[at] ~= "" then
        networks[#networks + 1] = { ssid = words[at], rssi = tonumber(words[at + 1]), auth = tonumber(words[at + 2]) }
      end
    end
    done(networks)
  end
  SIM.emit("scan")
end

function SIM.on.wifi(event, ...)
  SIM.callBack(radio.handlers[event], ...)
end

function wifi.sta.connect()
  SIM.check(radio.mode % 2 == 1, "the mode has no station")
  SIM.emit("connect", radio.ssid, radio.password)
end

function wifi.sta.disconnect()
  SIM.isLinked = false
  SIM.emit("disconnect")
end

function wifi.sta.setip(config)
  SIM.emit("address", config.ip)
end

function wifi.sta.sethostname(name)
  SIM.check(#name <= 32 and name:find("^%w[%w-]*$") and name:find("%w$"), "Invalid hostname")
  SIM.emit("hostname", name)
end
