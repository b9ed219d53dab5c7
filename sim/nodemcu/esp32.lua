-- The ESP32's own modules. It has ledc and adc as well, which the stock firmware lacks.
local radio = SIM.radio

gpio = { IN = 1, OUT = 2, FLOATING = 0, PULL_UP = 1, PULL_DOWN = 2, INTR_UP_DOWN = 3 }

function gpio.config(config)
  SIM.check(SIM.integer(config.gpio) < (config.dir == gpio.OUT and 34 or 40), "gpio op failed")
  local pull = config.pull == gpio.PULL_UP and "_pullup" or config.pull == gpio.PULL_DOWN and "_pulldown" or ""
  SIM.setMode(config.gpio, config.dir == gpio.OUT and "output" or "input" .. pull)
end

function gpio.write(pin, level)
  SIM.latch(SIM.integer(pin), SIM.integer(level))
end

function gpio.read(pin)
  return SIM.level(SIM.integer(pin)) > 0 and 1 or 0
end

function gpio.trig(pin, _, callback)
  SIM.watch(SIM.integer(pin), callback)
end

ledc = { TIMER_10_BIT = 10, LOW_SPEED = 1, TIMER_0 = 0 }

local hertzOfTimer = {}

function ledc.newChannel(config)
  SIM.check(SIM.integer(config.timer) < 4, "Invalid timer")
  hertzOfTimer[config.timer] = SIM.integer(config.frequency)
  SIM.check(SIM.integer(config.channel) < 8, "Invalid channel")
  local function setduty(_, duty) SIM.emit("pwm", config.gpio, SIM.integer(duty) / 2 ^ config.bits, hertzOfTimer[config.timer]) end
  setduty(nil, config.duty)
  return { setduty = setduty }
end

adc = { ADC1 = 1, ATTEN_11db = 3, setwidth = function() end, setup = function() end }

function adc.read(_, channel)
  local pin = SIM.integer(channel) < 4 and 36 + channel or 28 + channel
  SIM.emit("analog", pin)
  return math.floor(SIM.level(pin) * 4095)
end

io = { open = SIM.openFile }

function node.uptime()
  return SIM.now * 1000.0, 0
end

wifi.AUTH_OPEN, wifi.AUTH_WPA2_PSK, wifi.mode = 0, 3, radio.setMode

function wifi.start() end

local setip, isDhcpStopped = wifi.sta.setip, false

function wifi.sta.setip(config)
  if isDhcpStopped then return SIM.abort("ESP_ERR_ESP_NETIF_DHCP_ALREADY_STOPPED") end
  isDhcpStopped = true
  setip(config)
end

function wifi.sta.on(name, callback)
  local event = ({ connected = "associated", got_ip = "address", disconnected = "left" })[name]
  SIM.check(event, "unknown event")
  radio.handlers[event] = function(detail) callback(name, { ip = detail, reason = tonumber(detail or "") }) end
end

function wifi.sta.config(config, saves)
  SIM.check(not saves, "the model refuses to wear the flash")
  radio.configureStation(config)
end

-- The driver takes its allocation of no bytes, for no networks, to have failed.
function wifi.sta.scan(_, done)
  radio.scan(function(networks)
    if #networks == 0 then return done("failure on scan done") end
    done(nil, networks)
  end)
end

function wifi.ap.config(config, saves)
  SIM.check(saves == false, "the model refuses to wear the flash")
  radio.configureAccessPoint(config, config.auth == wifi.AUTH_OPEN)
end
