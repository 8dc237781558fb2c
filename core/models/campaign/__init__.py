"""How long each sugar factory should run, after J. Ferianc and J. Masaryk."""

from .planning import plan_campaign, plan_equal_lengths, plan_for_aim
from .result import CampaignPlan

__all__ = ["CampaignPlan", "plan_campaign", "plan_equal_lengths", "plan_for_aim"]
