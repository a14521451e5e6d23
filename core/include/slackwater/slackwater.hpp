#pragma once

#include "slackwater/case.hpp"
#include "slackwater/errors.hpp"
#include "slackwater/result.hpp"
#include "slackwater/run.hpp"
