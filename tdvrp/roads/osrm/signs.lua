-- What OpenStreetMap's limits and bans on a way or a node mean for `vehicle`.
-- A change that opens or closes a road needs a higher SIGNS_VERSION in describe.py, so that saved days are told.

local resolve_access = require('lib/access').resolve_access

-- A road for LOADING leads to its own gates, but is never a short cut.
local OPEN, LOADING, CLOSED = 0, 1, 2
-- How often a condition holds. One that is not understood may close a road, but never opens one.
local NEVER, UNKNOWN, SOMETIMES, ALWAYS = 0, 1, 2, 3

-- The classes of vehicle whose signs count, the widest first.
local CLASSES = { 'access', 'vehicle', 'motor_vehicle', 'motorcar', 'goods' }
local LIMIT_SUFFIXES = { '', ':goods' }
local LIGHTER_CLASS
if vehicle.tag == 'hgv' then
  table.insert(CLASSES, 'hgv')
  table.insert(LIMIT_SUFFIXES, ':hgv')
  LIGHTER_CLASS = 'goods'
end

local PURPOSES = { 'delivery', 'destination' }
local WEEKDAYS, DAYS_OFF = { 'Mo', 'Tu', 'We', 'Th', 'Fr' }, { 'Sa', 'Su', 'PH' }
local DAY_STARTS, DAY_ENDS = 7 * 60, 19 * 60
local NOT_PLANNED_FOR = {
  'wet', 'snow', 'ice', 'fog', 'flood', 'hazmat', 'trailer', 'sunset%s*%-%s*sunrise', 'dusk%s*%-%s*dawn', 'off',
}
local KILOGRAMS = { kg = 1, lb = 0.45359237, lbs = 0.45359237, st = 907.18474, lt = 1016.0469 }
local METRES = { cm = 0.01, ft = 0.3048, feet = 0.3048, ["'"] = 0.3048 }

local function mentions(text, words)
  for _, word in ipairs(words) do
    if text:find('%f[%a]' .. word .. '%f[%A]') then return true end
  end
  return false
end

local function kilograms(text)
  local amount, unit = text:match('(%d[%d.,]*)%s*(%a*)')
  local factor = KILOGRAMS[(unit or ''):lower()] or 1000
  -- "10,000 lbs" has a thousands separator, and "7,5" a decimal comma.
  amount = amount and tonumber((amount:gsub(',', factor <= 1 and '' or '.')))
  return amount and amount * factor
end

local function metres(text)
  local amount, unit, rest = text:gsub(',', '.'):match("(%d+%.?%d*)%s*('?%a*)(.*)")
  if not amount then return nil end
  local factor = METRES[unit:lower()] or 1
  local inches = factor == METRES.ft and tonumber(rest:match('^%s*(%d+%.?%d*)') or 0) or 0
  return tonumber(amount) * factor + inches * 0.0254
end

-- By their names in a condition, such as "weight>7.5". The limit's key is the name after "max".
local SIZES = {
  height = { own = vehicle.height, read = metres },
  width = { own = vehicle.width, read = metres, needs_room = true },
  length = { own = vehicle.length, read = metres },
  weight = { own = vehicle.weight, read = kilograms },
  weightrating = { own = vehicle.weight, read = kilograms },
  axleload = { own = vehicle.axle_load, read = kilograms },
  axles = { own = 2, read = tonumber },
}

-- Iterates the values and conditions of a tag such as "no @ (weight>7.5); yes @ delivery".
local function clauses(text)
  local flat = (text or ''):gsub('%b()', function(part) return (part:sub(2, -2):gsub(';', '|')) end)
  return flat:gmatch('[%s;]*([^@]-)%s*@([^;]*)')
end

local function size_holds(name, sign, amount)
  local size = SIZES[name]
  local bound = size and size.read(amount)
  if not bound then return UNKNOWN end
  local true_sign = size.own > bound and '>' or size.own < bound and '<' or '='
  return sign:find(true_sign, 1, true) and ALWAYS or NEVER
end

-- The graph has no clock, so hours count if they touch a weekday between 07:00 and 19:00.
local function hours_hold(rule)
  if mentions(rule, DAYS_OFF) and not mentions(rule, WEEKDAYS) then return NEVER end
  for from_hour, from_minute, to_hour, to_minute in rule:gmatch('(%d%d?):(%d%d)%s*%-%s*(%d%d?):(%d%d)') do
    local from, to = 60 * from_hour + from_minute, 60 * to_hour + to_minute
    local starts_in_time, ends_in_time = from < DAY_ENDS, to > DAY_STARTS
    if (starts_in_time and ends_in_time) or (to <= from and (starts_in_time or ends_in_time)) then return SOMETIMES end
  end
  return rule:find('%d:%d%d%s*%-%s*%d') and NEVER or SOMETIMES
end

local function rule_holds(rule)
  if mentions(rule, NOT_PLANNED_FOR) then return NEVER end
  local holds
  for name, sign, amount in rule:gmatch('(%a+)%s*([<>=]+)%s*([^<>=]*)') do
    holds = math.min(holds or ALWAYS, size_holds(name, sign, amount))
  end
  if rule:find('%d:%d%d') or mentions(rule, WEEKDAYS) or mentions(rule, DAYS_OFF) then
    holds = math.min(holds or ALWAYS, hours_hold(rule))
  end
  return holds or mentions(rule, PURPOSES) and ALWAYS or UNKNOWN
end

-- All the parts that AND joins must hold, and of each part any one rule.
local function condition_holds(condition)
  local marked = condition:gsub('%s[Aa][Nn][Dd]%s', '&'):gsub('%s[Oo][Rr]%s', '|'):gsub('(:%d%d)%s*,%s*(%a)', '%1|%2')
  local holds = ALWAYS
  for part in marked:gmatch('[^&]+') do
    local best = NEVER
    for rule in part:gmatch('[^|]+') do best = math.max(best, rule_holds(rule)) end
    holds = math.min(holds, best)
  end
  return holds
end

-- The verdict on a road, once a sign that gives `signed` under `condition` is added.
local function with_condition(verdict, signed, condition)
  local holds = condition_holds(condition)
  if signed == verdict or holds == NEVER or (holds == UNKNOWN and signed < verdict) then return verdict end
  return holds == ALWAYS and not mentions(condition, PURPOSES) and signed or LOADING
end

local function size_verdict(size, value)
  local most = value and size.read(value)
  return most and (most < size.own or (size.needs_room and most == size.own)) and CLOSED or OPEN
end

local function directed(tags, key, direction)
  return direction and tags[key .. ':' .. direction] or tags[key]
end

local function limit_verdict(tags, direction, stem)
  local size, verdict = SIZES[stem:sub(#'max' + 1)], OPEN
  for _, suffix in ipairs(LIMIT_SUFFIXES) do
    local key = stem .. suffix
    verdict = math.max(verdict, size_verdict(size, directed(tags, key, direction)))
    for _, signed_key in ipairs { key, direction and key .. ':' .. direction } do
      for value, condition in clauses(tags[signed_key .. ':conditional']) do
        if value == 'none' or size.read(value) then
          verdict = with_condition(verdict, size_verdict(size, value), condition)
        end
      end
      for _, purpose in ipairs(PURPOSES) do
        if tags[signed_key .. ':' .. purpose] == 'none' then verdict = math.min(verdict, LOADING) end
      end
    end
  end
  -- No exception makes a bridge higher.
  return math.max(verdict, size_verdict(size, directed(tags, stem .. ':physical', direction)))
end

local function tags_of(element)
  return setmetatable({}, { __index = function(_, key) return element:get_value_by_key(key) end })
end

-- OSRM cannot list an element's tags, and most have no sign. Asking for ready-made keys is the quick way to tell.
local function keys_of(stems, suffixes, directions)
  local keys = {}
  for _, stem in ipairs(stems) do
    for _, suffix in ipairs(suffixes) do
      for _, direction in ipairs(directions) do
        table.insert(keys, stem .. suffix .. direction)
        table.insert(keys, stem .. suffix .. direction .. ':conditional')
      end
    end
  end
  return keys
end

local function has_any(element, keys)
  local get = element.get_value_by_key
  for number = 1, #keys do
    if get(element, keys[number]) then return true end
  end
  return false
end

local LIMITS = { 'maxheight', 'maxwidth', 'maxlength', 'maxweight', 'maxweightrating', 'maxaxleload' }
local ALL_SUFFIXES, WAY_SUFFIXES = { ':physical', table.unpack(LIMIT_SUFFIXES) }, { '', ':forward', ':backward' }
local WAY_LIMIT_KEYS = keys_of(LIMITS, ALL_SUFFIXES, WAY_SUFFIXES)
local NODE_LIMIT_KEYS = keys_of(LIMITS, ALL_SUFFIXES, { '' })
local WAY_ACCESS_KEYS, NODE_ACCESS_KEYS = keys_of(CLASSES, { '' }, WAY_SUFFIXES), keys_of(CLASSES, { '' }, { '' })

-- The strictest of all limits on size and weight. A node has no `direction`.
local function limits_verdict(tags, direction)
  local verdict = OPEN
  for _, stem in ipairs(LIMITS) do verdict = math.max(verdict, limit_verdict(tags, direction, stem)) end
  return verdict
end

local function access_verdict_of(profile, value)
  value = resolve_access(value, profile)
  return profile.restricted_access_tag_list[value] and LOADING or profile.access_tag_blacklist[value] and CLOSED or OPEN
end

-- The verdict of the access tags, and what it would be without their conditions.
-- A tag for a narrower class of vehicles overrules a wider one, and a conditional tag overrules its plain one.
local function access_verdict(profile, tags, direction)
  local verdict, plain = OPEN, OPEN
  for _, class in ipairs(CLASSES) do
    local wider = verdict
    for _, key in ipairs { class, direction and class .. ':' .. direction } do
      if tags[key] then verdict = access_verdict_of(profile, tags[key]) end
      if tags[key] and class ~= LIGHTER_CLASS then plain = verdict end
      for value, condition in clauses(tags[key .. ':conditional']) do
        verdict = with_condition(verdict, access_verdict_of(profile, value), condition)
      end
    end
    -- A ban on vans holds for a truck too, but leave for vans does not.
    if class == LIGHTER_CLASS then verdict = math.max(verdict, wider) end
  end
  return verdict, plain
end
