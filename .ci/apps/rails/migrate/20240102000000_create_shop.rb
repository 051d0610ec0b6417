# frozen_string_literal: true

class CreateShop < ActiveRecord::Migration[6.1]
  def change
    create_table :authors do |t|
      t.string :name, null: false
      t.datetime :deleted_at, precision: 6
    end

    create_table :articles do |t|
      t.string :title, null: false
      t.text :summary, null: false
      t.references :author, null: false, foreign_key: false
      t.datetime :happens_at, null: false, precision: 6
      t.date :due_on
      t.decimal :price, null: false, precision: 8, scale: 2
      t.boolean :featured, null: false, default: false
      t.json :details
      t.timestamps
    end

    create_table(:tags) { |t| t.string :name, null: false }
    create_join_table :articles, :tags

    create_table :tickets, **uuid_key do |t|
      t.string :title, null: false
      t.references :article, null: false, foreign_key: true
      t.datetime :happens_at, null: false, precision: 6
      t.timestamps
    end

    create_table :replies, **uuid_key do |t|
      t.string :title, null: false
      t.references :ticket, null: false, foreign_key: true, type: uuid_key[:id]
      t.datetime :happens_at, null: false, precision: 6
      t.timestamps
    end
  end

  private

  def uuid_key
    connection.adapter_name == 'SQLite' ? { id: :string, limit: 36 } : { id: :uuid, default: nil }
  end
end
