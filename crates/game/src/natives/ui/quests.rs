//! Quests and defeat conditions.

use senf_vm::Handle;

natives! { game;
    local CreateQuest() -> quest => game.create_plain("quest");
    local DestroyQuest(quest: quest) => game.destroy(quest);
    local QuestSetRequired(quest: quest, is_required: boolean) => game.set(quest, "required", is_required);
    local IsQuestRequired(quest: quest) -> boolean => game.get_or(quest, "required", true);
    local QuestSetDiscovered(quest: quest, is_discovered: boolean) => game.set(quest, "discovered", is_discovered);
    local IsQuestDiscovered(quest: quest) -> boolean => game.get_or(quest, "discovered", true);
    local QuestSetEnabled(quest: quest, is_enabled: boolean) => game.set(quest, "enabled", is_enabled);
    local IsQuestEnabled(quest: quest) -> boolean => game.get_or(quest, "enabled", true);
    local QuestSetCompleted(quest: quest, is_completed: boolean) => game.set(quest, "completed", is_completed);
    local IsQuestCompleted(quest: quest) -> boolean => game.get(quest, "completed");
    local QuestSetFailed(quest: quest, has_failed: boolean) => game.set(quest, "failed", has_failed);
    local IsQuestFailed(quest: quest) -> boolean => game.get(quest, "failed");
    local QuestCreateItem(quest: quest) -> questitem =>
        if game.check(quest) { game.create_plain("questitem") } else { Handle::NULL };
    local QuestItemSetCompleted(goal: questitem, is_completed: boolean) => game.set(goal, "completed", is_completed);
    local IsQuestItemCompleted(goal: questitem) -> boolean => game.get(goal, "completed");
    local CreateDefeatCondition() -> defeatcondition => game.create_plain("defeatcondition");
    local DestroyDefeatCondition(condition: defeatcondition) => game.destroy(condition);
}
